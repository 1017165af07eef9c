/** `true` makes a bare attribute, an object makes JSON, and a value that means "default" makes none. */
type Attributes = Readonly<Record<string, string | number | boolean | object | undefined>>;

const ENTITIES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
};

function attribute(name: string, value: Attributes[string]): string[] {
  if (!value && value !== 0) return [];
  if (value === true) return [name];
  if (typeof value !== 'object') {
    return [`${name}="${String(value).replace(/[&<>"]/g, (sign) => ENTITIES[sign] ?? '')}"`];
  }
  const json = JSON.stringify(value).replace(/[&<>']/g, (sign) => ENTITIES[sign] ?? '');
  return json === '{}' ? [] : [`${name}='${json}'`];
}

/** The HTML that puts the element on another site. */
export function embedSnippet(attributes: Attributes): string {
  const lines = Object.entries(attributes).flatMap(([name, value]) => attribute(name, value));
  return [
    '<script type="module" src="epaper-panel/epaper-panel.js"></script>',
    '<epaper-panel',
    ...lines.map((line) => `  ${line}`),
    '></epaper-panel>',
  ].join('\n');
}
