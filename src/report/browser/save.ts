import type { Chart } from '../charts/chart.js';

const SVG = 'http://www.w3.org/2000/svg';
const LINE_HEIGHT = 18;

/** Saves the chart with its title and legend, black on white, as a file that stands alone. */
export function saveSvg({ title, legend = [] }: Chart, drawn: SVGSVGElement): void {
  const add = (parent: Element, tag: string, attributes: Record<string, string | number>, text = ''): Element => {
    const child = parent.appendChild(document.createElementNS(SVG, tag));
    for (const [name, value] of Object.entries(attributes)) child.setAttribute(name, String(value));
    child.textContent = text;
    return child;
  };
  const { width, height } = drawn.viewBox.baseVal;
  const whole = add(document.createElement('div'), 'svg', {
    width,
    color: 'black',
    'font-family': 'sans-serif',
    'font-size': 12,
  });
  add(whole, 'rect', { width: '100%', height: '100%', fill: 'white' });
  add(whole, 'text', { y: 14, 'font-weight': 'bold' }, title);
  let [x, y] = [0, LINE_HEIGHT + 14];
  for (const [name, fill] of legend) {
    const length = 28 + 7 * name.length;
    if (x > 0 && x + length > width) [x, y] = [0, y + LINE_HEIGHT];
    add(whole, 'rect', { x, y: y - 10, width: 10, height: 10, fill });
    add(whole, 'text', { x: x + 14, y }, name);
    x += length;
  }
  add(whole, 'g', { transform: `translate(0 ${y + 4})` }).append(drawn.cloneNode(true));
  whole.setAttribute('height', String(y + 4 + height));

  const link = document.createElement('a');
  link.href = `data:image/svg+xml,${encodeURIComponent(new XMLSerializer().serializeToString(whole))}`;
  link.download = `${title.replace(/\W+/g, '-').slice(0, 60)}.svg`;
  link.click();
}
