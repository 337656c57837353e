import { sendFile } from '../page/api.js';

/** The text of a file input's table or workbook, as the server reads it, or undefined without one. */
export async function readTable(input) {
  const [file] = input.files;
  if (!file) return undefined;
  try {
    return (await sendFile('POST', 'v1/tables', file)).text;
  } catch (error) {
    throw new Error(`${file.name}: ${error.message}`);
  }
}
