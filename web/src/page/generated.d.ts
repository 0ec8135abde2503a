// The modules that web/build.ts makes from the project's files.

declare module "generated:pieces" {
  /** The scripts in samples/, by name. */
  const pieces: Record<string, string>;
  export default pieces;
}
