/**
 * Fuzz targets for Weft's parsers, with their seeds and oracles; docs/fuzzing.md lists them. They
 * open no socket to a network and change nothing outside a temporary folder.
 */
package weft.fuzz;
