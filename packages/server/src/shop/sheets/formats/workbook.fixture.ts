import { strToU8, zipSync } from 'fflate';

/** A cell's `style` is its place in this list, plus one. */
const FORMATS = ['#,##0.00\\ &quot;kr&quot;', '00000', '0%', 'yyyy\\-mm\\-dd', '0'];
export const [MONEY, PADDED, PERCENT, DATE, WHOLE] = FORMATS.map((_, index) => index + 1);

/** From a string, a number, or `{ style, type, xml }`. */
function cellXml(cell, address) {
  if (cell === null) return `<c r="${address}" s="1"/>`;
  if (typeof cell === 'string')
    return `<c r="${address}" t="inlineStr"><is><t>${cell}</t></is></c>`;
  const { value = cell, style = 0, type = 'n', xml = `<v>${value}</v>`, at = address } = cell;
  return `<c r="${at}" s="${style}" t="${type}">${xml}</c>`;
}

function sheetXml(rows) {
  const xml = rows.map((cells, row) => {
    const addressOf = (column) => String.fromCharCode(65 + column) + (row + 1);
    return `<row r="${row + 1}">${cells.map((cell, column) => cellXml(cell, addressOf(column))).join('')}</row>`;
  });
  return `<worksheet><sheetData>${xml.join('')}</sheetData></worksheet>`;
}

/** An .xlsx file, from the rows of each sheet by its name. */
export function workbook(sheets) {
  const each = (xml) =>
    Object.keys(sheets)
      .map((name, index) => xml(index + 1, name))
      .join('');
  const relations = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
  const formats = FORMATS.map(
    (code, index) => `<numFmt numFmtId="${164 + index}" formatCode="${code}"/>`,
  );
  const styles = FORMATS.map((_, index) => `<xf numFmtId="${164 + index}"/>`);
  const parts = {
    'xl/workbook.xml': `<workbook xmlns:r="${relations}"><sheets>${each((id, name) => `<sheet name="${name}" sheetId="${id}" r:id="rId${id}"/>`)}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${each((id) => `<Relationship Id="rId${id}" Type="${relations}/worksheet" Target="worksheets/sheet${id}.xml"/>`)}</Relationships>`,
    'xl/styles.xml': `<styleSheet><numFmts>${formats.join('')}</numFmts><cellXfs><xf numFmtId="0"/>${styles.join('')}</cellXfs></styleSheet>`,
    ...Object.fromEntries(
      Object.values(sheets).map((rows, index) => [
        `xl/worksheets/sheet${index + 1}.xml`,
        sheetXml(rows),
      ]),
    ),
  };
  const files = Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)]);
  return Buffer.from(zipSync(Object.fromEntries(files), { level: 1 }));
}
