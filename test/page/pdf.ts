/** A PDF of 200×100 points whose pages are red, white over black, blue. */
export function pdfCard({ pages = 1, locked = false } = {}): string {
  const content = '1 0 0 rg 0 50 100 50 re f 0 g 0 0 100 50 re f 0 0 1 rg 100 0 100 50 re f';
  const kids = Array.from({ length: pages }, (_, page) => `${4 + page} 0 R`);
  const objects = [
    '<< /Type /Catalog /Pages 2 0 R >>',
    `<< /Type /Pages /Kids [${kids.join(' ')}] /Count ${pages} >>`,
    `<< /Length ${content.length} >>\nstream\n${content}\nendstream`,
    ...kids.map(() => '<< /Type /Page /Parent 2 0 R /MediaBox [0 0 200 100] /Contents 3 0 R >>'),
  ];
  let file = '%PDF-1.4\n';
  let table = `xref\n0 ${objects.length + 1}\n0000000000 65535 f \n`;
  objects.forEach((object, index) => {
    table += `${String(file.length).padStart(10, '0')} 00000 n \n`;
    file += `${index + 1} 0 obj\n${object}\nendobj\n`;
  });
  // No password gives these hashes, and so neither does the empty one.
  const hash = `<${'ab'.repeat(32)}>`;
  const lock = `/Encrypt << /Filter /Standard /V 1 /R 2 /P -4 /O ${hash} /U ${hash} >>`;
  const trailer = `<< /Size ${objects.length + 1} /Root 1 0 R ${locked ? lock : ''} >>`;
  return `${file}${table}trailer\n${trailer}\nstartxref\n${file.length}\n%%EOF\n`;
}
