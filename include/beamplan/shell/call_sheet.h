/* How a command reads a table: the options that settle an ambiguous file, and what is said of it.
 */
#ifndef BEAMPLAN_SHELL_CALL_SHEET_H
#define BEAMPLAN_SHELL_CALL_SHEET_H

#include "beamplan/format/csv/sheet_load.h"
#include "beamplan/shell/call.h"

/* For the command's table of options. */
// clang-format off
#define SHEET_OPTIONS                                                                              \
    {"encoding", OPTION_TEXT,                                                                      \
     .help = "The code page of a file that is not Unicode, such as cp1251."},                      \
    {"decimal", OPTION_CHOICE, .choices = DECIMAL_CHOICES,                                         \
     .help = "The decimal mark, if the file leaves a number such as 1,250 in doubt."},             \
    {"columns", OPTION_TEXT,                                                                       \
     .help = "Headings of your own, as in lat:Breite,lon:Laenge; NAME:none leaves a column out."}, \
    {"ignore", OPTION_TEXT,                                                                        \
     .help = "Headings to pass over. Here and in columns=, @3 is the file's third column."},       \
    {"header", OPTION_TEXT,                                                                        \
     .help = "The names of the columns, with commas between, for a file that has no header."}
// clang-format on

typedef struct {
    char path[PATH_MAX];
    Text text;
} SourceFile;

/* Reads the file `name`, by call_path and encoding=. Free the text whether or not this succeeds. */
bool call_read(const Call *call, const char *name, SourceFile *file);

/* As call_sheet, for a file that has been read. */
Sheet *call_sheet_of(const Call *call, const SourceFile *file, const SheetLayout *layout);

/* Reads the file `name`, by call_path and the call's SHEET_OPTIONS. NULL on failure. */
Sheet *call_sheet(const Call *call, const char *name, const SheetLayout *layout);

/* Passes the sheet's warnings to the result, says which columns were not read, and frees it. */
void call_sheet_close(const Call *call, Sheet *sheet);

#endif
