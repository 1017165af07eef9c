cmake_minimum_required(VERSION 3.17)

# 1209:0001 is the test id of pid.codes. It is not unique, and not allowed on a device that is
# redistributed, sold or manufactured.
set(BRIDGE_USB_VID 0x1209 CACHE STRING "USB vendor id")
set(BRIDGE_USB_PID 0x0001 CACHE STRING "USB product id")
set(BRIDGE_USABLE_PINS 0x1c7fffff CACHE STRING "Mask of GPIOs that a host may use: a Pico's header")
set(BRIDGE_CHIP 2040 CACHE STRING "2040 or 2350. Each needs a build folder of its own")

if(BRIDGE_CHIP EQUAL 2350)
  set(PICO_BOARD pico2)
  set(PICO_PLATFORM rp2350-arm-s)
else()
  set(PICO_BOARD pico)
  # One image serves boards with many makes of flash chip, and all of them know the 03h read.
  set(PICO_DEFAULT_BOOT_STAGE2 boot2_generic_03h)
  add_compile_definitions(PICO_FLASH_SPI_CLKDIV=4)
endif()
set(PICO_NO_PICOTOOL 1)
include(${PICO_SDK_PATH}/pico_sdk_init.cmake)
project(firmware C CXX ASM)
set(CMAKE_C_STANDARD 11)
pico_sdk_init()

set(SOURCES
  core/bridge.c core/frame.c core/hello.c core/panel.c core/ring.c core/session.c core/steps.c
  rp2040/main.c rp2040/pins.c rp2040/system.c rp2040/wire.c
  rp2040/usb/control.c rp2040/usb/descriptors.c rp2040/usb/device.c rp2040/usb/endpoint.c
  rp2040/usb/links.c)
set_source_files_properties(${SOURCES} PROPERTIES COMPILE_OPTIONS
  "-O2;-Wall;-Wextra;-Wconversion;-Wshadow;-Wstrict-prototypes;-Wvla;-Wstack-usage=512;-Werror")
set_source_files_properties(rp2040/usb/descriptors.c PROPERTIES COMPILE_DEFINITIONS
  "BRIDGE_USB_VID=${BRIDGE_USB_VID};BRIDGE_USB_PID=${BRIDGE_USB_PID}")
set_source_files_properties(rp2040/pins.c PROPERTIES COMPILE_DEFINITIONS
  "BRIDGE_USABLE_PINS=${BRIDGE_USABLE_PINS}")

add_executable(firmware ${SOURCES})
target_include_directories(firmware PRIVATE core rp2040)
target_compile_definitions(firmware PRIVATE
  BRIDGE_CHIP=${BRIDGE_CHIP}
  PICO_NO_BI_PROGRAM_BUILD_DATE=1
  # An RP2350 would run at 150 MHz. At one speed, both chips have the same SPI rates and delays.
  SYS_CLK_HZ=125000000
  # The emulator that tests the RP2350 image moves pins only through the SIO registers.
  PICO_USE_GPIO_COPROCESSOR=0
  # Some boards' crystals start slowly.
  PICO_XOSC_STARTUP_DELAY_MULTIPLIER=64)
target_link_libraries(firmware pico_runtime pico_unique_id pico_fix_rp2040_usb_device_enumeration
  hardware_dma hardware_spi hardware_watchdog)

# Without the boot ROM's helpers the image also runs in an emulator that has no ROM.
pico_set_float_implementation(firmware compiler)
pico_set_double_implementation(firmware compiler)
pico_set_printf_implementation(firmware none)
set_target_properties(firmware PROPERTIES
  PICO_TARGET_MEM_OPS_IMPL pico_mem_ops_compiler
  PICO_TARGET_BIT_OPS_IMPL pico_bit_ops_compiler)

pico_set_program_name(firmware "epaper-panel bridge")
pico_add_bin_output(firmware)
