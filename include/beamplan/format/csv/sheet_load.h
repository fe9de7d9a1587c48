/* Reads a CSV table as people really save it, finding its columns by name. */
#ifndef BEAMPLAN_FORMAT_CSV_SHEET_LOAD_H
#define BEAMPLAN_FORMAT_CSV_SHEET_LOAD_H

#include "beamplan/format/csv/sheet.h"

#include <stddef.h>

/* `text` is as text_file_read gives it, and `name` is for errors. NULL on failure. */
Sheet *sheet_load(const char *name, const char *text, const SheetOptions *options,
                  const SheetLayout *layout, Error *error);

/* The same for the bytes of a file, in any encoding. */
Sheet *sheet_parse(const char *name, const char *bytes, size_t size, const SheetOptions *options,
                   const SheetLayout *layout, Error *error);

#endif
