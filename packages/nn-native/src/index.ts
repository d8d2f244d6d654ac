export { alignedFloats, copyRows } from "./arrays.js";
export { type Compiled, loadNativeCompiler, type NativeCompiler } from "./compiler.js";
export type { Memory } from "./trace.js";
