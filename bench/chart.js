/** Draws the bar chart that the README shows. */
const [LABELS, BARS, ROW] = [120, 300, 26];
const PANEL = LABELS + BARS + 20;

function panel(left, title, bars) {
  const longest = Math.max(...bars.map(([, milliseconds]) => milliseconds));
  const rows = bars.map(([label, milliseconds], index) => {
    const [top, width] = [40 + index * ROW, Math.round((milliseconds / longest) * (BARS - 70))];
    return [
      `<text x="${LABELS - 8}" y="${top + 14}" text-anchor="end">${label}</text>`,
      `<rect x="${LABELS}" y="${top}" width="${width}" height="18" fill="${label === 'xsd-ts' ? '#1a66c2' : '#a9b2bc'}"/>`,
      `<text x="${LABELS + width + 6}" y="${top + 14}">${Math.round(milliseconds).toLocaleString('en')} ms</text>`,
    ].join('');
  });
  const heading = `<text x="${LABELS}" y="26" font-weight="bold">${title}</text>`;
  return [`<g transform="translate(${left})">`, heading, ...rows, '</g>'];
}

/** `panels` has the bars of each panel by its title. A bar is a label and a time. */
export function barChart(panels) {
  const entries = Object.entries(panels);
  const [width, height] = [entries.length * PANEL, 48 + entries[0][1].length * ROW];
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" width="${width}" font-family="sans-serif" font-size="13" fill="#1f2328">`,
    '<rect width="100%" height="100%" rx="6" fill="#fff"/>',
    ...entries.flatMap(([title, bars], index) => panel(index * PANEL, title, bars)),
    '</svg>\n',
  ].join('\n');
}
