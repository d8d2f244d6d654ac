export { type Check, type ConformanceSettings, conformanceChecks } from "./checks.js";
