export { type DiscreteBounds, projectDiscrete, type Shares } from "./discrete-projection.js";
export type { PapiOptions } from "./options.js";
export { papi } from "./papi.js";
export { type PapiSearchOptions, papiSearch } from "./papi-search.js";
export { type SearchBounds, type SearchUpdate, searchUpdates, type Tried } from "./search-update.js";
export { type SimplexSettings, searchSimplex } from "./simplex.js";
