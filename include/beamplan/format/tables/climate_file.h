/* Reads the climate: the ITU's text maps, and tables of sites. */
#ifndef BEAMPLAN_FORMAT_TABLES_CLIMATE_FILE_H
#define BEAMPLAN_FORMAT_TABLES_CLIMATE_FILE_H

#include "beamplan/format/csv/sheet_places.h"
#include "beamplan/network/scenario.h"

/* True if the text starts with a row of numbers, where a table has its header. */
bool climate_map_recognise(const char *text);

/* Knows the map by its shape, and gives it to `climate`. `name` is for errors. */
bool climate_map_import(const char *name, const char *text, const Job *job, Climate *climate,
                        ClimateQuantity *quantity, Error *error);

extern const SheetLayout climate_sheet_layout;

/* Appends to an array of ClimateSite, and counts the values of each quantity. The scenario's beams
 * show whether latitude and longitude are swapped. */
bool climate_sheet_read(const Sheet *sheet, Swap swap, const Scenario *scenario,
                        SharedArray **sites, int counts[CLIMATE_QUANTITY_COUNT], Error *error);

#endif
