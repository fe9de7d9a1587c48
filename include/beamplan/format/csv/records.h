/* The records of a CSV text, one at a time, each with the line that it starts on. */
#ifndef BEAMPLAN_FORMAT_CSV_RECORDS_H
#define BEAMPLAN_FORMAT_CSV_RECORDS_H

#include "beamplan/base/text.h"

#include <csv.h>

enum { MAX_RECORD_BYTES = 1 << 20 };

typedef struct {
    const char *text; /* UTF-8, with "\n" line ends */
    int line;
    char delimiter; /* a space stands for any run of them */
} RecordPosition;

typedef struct {
    RecordPosition next; /* may be set, to read from elsewhere */
    int width;           /* may be set to that of the table, by which a stray quote is known */
    bool wide;           /* may be set, so that it takes two spaces to part fields */
    bool out_of_memory;  /* in any reading so far */

    /* The record last read. */
    int line;
    int count;
    bool comment; /* the fields are those of the text after the "#" */
    bool stray;   /* a quote opened no cell, so the line's quotes were taken as letters */
    bool swollen; /* a quoted cell holds what look like whole rows */

    struct csv_parser parser;
    Text bytes;
    int *starts;
    int capacity;
    bool ended;
    bool after_gap;
} Records;

void records_init(Records *records);
void records_free(Records *records);

static inline bool records_remain(const Records *records)
{
    return *records->next.text != '\0';
}

/* A record that fails takes up only its first line. */
bool records_read(Records *records, Error *error);

/* Trimmed, and without the guard of csv_add_text; empty past the last field. */
const char *records_field(const Records *records, int field);

/* How many fields there are up to the last that is not empty. */
int records_filled(const Records *records);

#endif
