#!/bin/sh
# Makes the files in this folder with ImageMagick. Each is 64×32: red, white over black, blue.
set -e
cd "$(dirname "$0")"
card() {
  convert -size 32x16 \( xc:red xc:white +append \) \( xc:black xc:blue +append \) -append \
    +repage -strip "$@"
}
card PNG8:palette.png
card -interlace PNG PNG48:interlaced-16-bit.png
card -transparent white PNG32:alpha.png
card -quality 95 -sampling-factor 1x1 baseline.jpg
card -quality 95 -sampling-factor 1x1 -interlace JPEG progressive.jpg
card -quality 95 -colorspace CMYK cmyk.jpg
card -quality 95 lossy.webp
card -define webp:lossless=true lossless.webp
card -transparent white -quality 95 alpha.webp
card -quality 95 still.avif
card -quality 95 still.heic
card \( +clone -negate \) -loop 0 animated.gif
card -type Palette -compress RLE BMP3:run-length.bmp
card -colors 4 BMP2:os2.bmp
card -type Palette -compress None plain.bmp
card -colors 4 icon.ico
