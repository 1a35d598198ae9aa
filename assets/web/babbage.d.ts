// What start.js uses of the script that tools/web makes.
export default function start(options: { module_or_path: Response }): Promise<unknown>;
export function giveFiles(paths: string[], contents: Uint8Array[]): void;
export function giveAsset(path: string, contents: Uint8Array): void;
