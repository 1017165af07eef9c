import { init } from '@embedpdf/pdfium';
import wasm from '@embedpdf/pdfium/pdfium.wasm?url';
import { FileProblem, serve } from './serve.js';

/** In pixels, whatever the paper's size: about 250 dpi on A4, enough to zoom in on a barcode. */
const LONGER_SIDE = 3000;
// From PDFium's fpdfview.h.
const FPDF_ANNOT = 0x01;
const FPDF_REVERSE_BYTE_ORDER = 0x10;
const FPDF_ERR_PASSWORD = 4;

const load = async () => init({ wasmBinary: await (await fetch(wasm)).arrayBuffer() });

serve('PDF', load, (pdf, bytes) => {
  // The array is replaced whenever the memory grows.
  const memory = () => (pdf.pdfium as unknown as { HEAPU8: Uint8Array }).HEAPU8;
  pdf.PDFiumExt_Init();
  const address = pdf.pdfium.wasmExports.malloc(bytes.length);
  memory().set(bytes, address);
  const document = pdf.FPDF_LoadMemDocument(address, bytes.length, '');
  if (!document && pdf.FPDF_GetLastError() === FPDF_ERR_PASSWORD) {
    throw new FileProblem('The PDF needs a password. Print it to a new PDF, or take a screenshot.');
  }
  const page = document && pdf.FPDF_LoadPage(document, 0);
  if (!page) throw new Error('The file has no first page.');

  const [across, down] = [pdf.FPDF_GetPageWidthF(page), pdf.FPDF_GetPageHeightF(page)];
  const scaled = (side: number) => Math.ceil(LONGER_SIDE * (side / Math.max(across, down)));
  const [width, height] = [scaled(across), scaled(down)];
  const bitmap = pdf.FPDFBitmap_Create(width, height, 1);
  if (!bitmap) throw new Error('The page has no size.');
  pdf.FPDFBitmap_FillRect(bitmap, 0, 0, width, height, 0xffffffff);
  const flags = FPDF_ANNOT | FPDF_REVERSE_BYTE_ORDER;
  pdf.FPDF_RenderPageBitmap(bitmap, page, 0, 0, width, height, 0, flags);
  const start = pdf.FPDFBitmap_GetBuffer(bitmap);
  const pages = pdf.FPDF_GetPageCount(document);
  return {
    pixels: { data: memory().slice(start, start + 4 * width * height), width, height },
    warning: pages > 1 ? `The PDF has ${pages} pages, and the first is shown.` : undefined,
  };
});
