/* The inside of a Sheet, which sheet_load.c fills and sheet.c reads. */
#ifndef BEAMPLAN_FORMAT_CSV_SHEET_PRIVATE_H
#define BEAMPLAN_FORMAT_CSV_SHEET_PRIVATE_H

#include "header_columns.h"

#include <stdint.h>

enum { ROWS_PER_POLL = 4096 };

typedef struct {
    int first; /* among the sheet's cells */
    int count; /* a short row is not padded */
    int line;
} SheetRow;

/* Keeps only the wanted columns, in the order of the file. */
struct Sheet {
    char *name;
    const Job *job;
    SheetHeader header;
    DecimalRule decimal;
    int *slots; /* [field]: its place among a row's cells, or -1 */
    SheetRow *rows;
    int row_count;
    int row_capacity;
    uint32_t *cells; /* offsets into `bytes` */
    int cell_count;
    int cell_capacity;
    Text bytes;
    Text warnings;
};

#endif
