// What the page uses of the script that tools/web makes, and the messages that pass between the two.
export default function start(options: { module_or_path: Response | Promise<Response> }): Promise<unknown>;
/** Once it has been given its fonts. */
export function startInPage(): void;
export function giveFiles(paths: string[], contents: Uint8Array[]): void;
export function giveAsset(path: string, contents: Uint8Array): void;
export function giveFonts(areWhole: boolean, sans: Uint8Array, serif: Uint8Array, mono: Uint8Array): void;
/** A `PageMessage`, as JSON. */
export function giveMessage(json: string): void;

export type PageMessage =
  | { Text: string }
  | { Key: { name: string; shift: boolean; alt: boolean; control: boolean; meta: boolean } }
  | { Paste: string }
  | "Copy"
  | "Cut"
  | { News: string }
  | { Figure: FigureOrder };

/** From a lesson's page to its figure. Steps are counted from 0. */
export type FigureOrder =
  | { Show: number }
  | "Turn"
  | "Pause"
  | { Hold: number }
  | { Light: number | null }
  | { Row: { step: number; text: string } };

/** From the figure to the page. */
export interface FigureState {
  step: number;
  running: number;
  isTurning: boolean;
  asked: [string, string[]] | null;
  verdict: string | null;
  problem: string | null;
}
