const [LEFT, WIDTH, ROW, TOP] = [130, 440, 26, 44];

/** An SVG of `[label, ratio]` bars on a log scale. Labels that are keys of `highlighted` get the strong colour. */
export function barChart(title, bars, highlighted) {
  const scale = WIDTH / Math.log(2 * Math.max(...bars.map(([, value]) => value)));
  const rows = [["hand-written", 1], ...bars]
    .sort((a, b) => a[1] - b[1])
    .map(([label, value], i) => {
      const [y, width] = [TOP + i * ROW, Math.round(Math.log(2 * value) * scale)];
      return `<text x="${LEFT - 8}" y="${y + 14}" text-anchor="end">${label}</text>
<rect x="${LEFT}" y="${y}" width="${width}" height="19" fill="${label in highlighted ? "#1d63b8" : "#a9b2bd"}"/>
<text x="${LEFT + width + 6}" y="${y + 14}">${value.toFixed(1)}×</text>`;
    });
  const size = `width="${LEFT + WIDTH + 70}" height="${TOP + rows.length * ROW + 10}"`;
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="sans-serif" font-size="13">
<rect ${size} fill="white"/>
<text x="12" y="24" font-weight="bold">${title}</text>
${rows.join("\n")}
</svg>
`;
}
