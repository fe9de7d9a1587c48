#include "beamplan/format/tables/modcod_sheet.h"

#include "beamplan/base/maths.h"
#include "beamplan/base/memory.h"
#include "beamplan/base/utf8.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { NAME, ESN0, BITS, EFFICIENCY, MODULATION, CODE_RATE, EBN0 };

static const SheetColumn columns[] = {
    [NAME] = {"name|modcod|mode|scheme|modcod_name|canonical_modcod_name", .traits = COLUMN_TEXT},
    [ESN0] = {"esn0|esno|required_esn0|ideal_esn0|threshold|sinr|snr", COLUMN_EITHER,
              .unit = UNIT_DB},
    [BITS] = {"bits_per_symbol|bits_symbol|bit_symbol|bits", .traits = COLUMN_EITHER},
    [EFFICIENCY] = {"spectral_efficiency|efficiency|spectral_eff|spec_eff|se",
                    .traits = COLUMN_WATCHED | COLUMN_EITHER},
    [MODULATION] = {"modulation|mod|constellation", .traits = COLUMN_TEXT},
    [CODE_RATE] = {"code_rate|coding_rate|fec|fec_rate|coding|ldpc_code_rate|code",
                   .traits = COLUMN_TEXT},
    [EBN0] = {"ebn0|ebno", COLUMN_EITHER, .unit = UNIT_DB},
};

const SheetLayout modcod_sheet_layout = {columns, COUNT_OF(columns), .max_rows = MAX_MODCODS};

/* Where a scheme's useful bits a symbol come from. */
typedef enum { YIELD_BITS, YIELD_EFFICIENCY, YIELD_BITS_BY_RATE } Yield;

bool modcod_table_add(Scenario *scenario, const char *name, double esn0_db, double bits_per_symbol,
                      Error *error)
{
    const Modcod *known = shared_items(scenario->modcods);
    const size_t length = strlen(name);
    if (length == 0 || length >= MODCOD_NAME_SIZE || !utf8_valid(name)) {
        return FAIL(error, "a modcod's name takes 1 to %d bytes of UTF-8", MODCOD_NAME_SIZE - 1);
    }
    if (shared_count(scenario->modcods) == MAX_MODCODS) {
        return FAIL(error, "a table may have at most %d modcods", MAX_MODCODS);
    }
    for (int i = 0; i < shared_count(scenario->modcods); i++) {
        if (strcmp(known[i].name, name) == 0) {
            return FAIL(error, "there is already a modcod '%s'; names must differ", name);
        }
    }
    Modcod modcod = {.esn0_db = esn0_db, .bits_per_symbol = bits_per_symbol};
    memcpy(modcod.name, name, length + 1);
    return shared_append(&scenario->modcods, &modcod, 1, sizeof modcod, error);
}

/* Whole numbers of bits are those of the constellation, before coding. */
static Yield yield_of(const Sheet *sheet)
{
    bool uncoded = !sheet_given(sheet, BITS);
    for (int row = 0; uncoded && sheet_has(sheet, BITS) && row < sheet_rows(sheet); row++) {
        double bits;
        uncoded = sheet_number(sheet, row, BITS, MODCOD_BITS_RANGE, &bits, &(Error){0}) &&
                  bits == floor(bits);
    }
    if (sheet_given(sheet, EFFICIENCY) || (uncoded && sheet_has(sheet, EFFICIENCY))) {
        return YIELD_EFFICIENCY;
    }
    return uncoded && sheet_has(sheet, CODE_RATE) ? YIELD_BITS_BY_RATE : YIELD_BITS;
}

static bool read_code_rate(const Sheet *sheet, int row, double *rate, Error *error)
{
    const char *text = sheet_text(sheet, row, CODE_RATE);
    char *end;
    const double above = strtod(text, &end);
    if (*end != '/') {
        return sheet_number(sheet, row, CODE_RATE, (Range){UNIT_NONE, 0.001, 1}, rate, error);
    }
    *rate = above / strtod(end + 1, &end);
    return (*rate >= 0.001 && *rate <= 1) ||
           FAIL(error, "'%.40s' is not a code rate, such as 3/4", text);
}

static bool is_repeated(const Sheet *sheet, int column)
{
    for (int row = 0; row < sheet_rows(sheet); row++) {
        for (int other = 0; other < row; other++) {
            if (strcmp(sheet_text(sheet, row, column), sheet_text(sheet, other, column)) == 0) {
                return true;
            }
        }
    }
    return false;
}

static bool import_row(const Sheet *sheet, int row, Yield yield, bool two_part, Scenario *scenario,
                       Error *error)
{
    char name[2 * MODCOD_NAME_SIZE];
    const char *code = two_part ? sheet_text(sheet, row, CODE_RATE) : "";
    const bool per_bit = !sheet_has(sheet, ESN0);
    double threshold_db;
    double bits;
    double rate = 1;
    const char *first = sheet_text(sheet, row, sheet_has(sheet, NAME) ? NAME : MODULATION);
    snprintf(name, sizeof name, "%s%s%s", first, *first && *code ? " " : "", *first ? code : "");
    if (!sheet_number(sheet, row, per_bit ? EBN0 : ESN0, MODCOD_ESN0_RANGE, &threshold_db, error) ||
        !sheet_number(sheet, row, yield == YIELD_EFFICIENCY ? EFFICIENCY : BITS, MODCOD_BITS_RANGE,
                      &bits, error) ||
        (yield == YIELD_BITS_BY_RATE && !read_code_rate(sheet, row, &rate, error))) {
        return false;
    }
    bits = fmax(bits * rate, MODCOD_BITS_RANGE.min);
    threshold_db = per_bit ? round((threshold_db + to_db(bits)) * 1e3) / 1e3 : threshold_db;
    return (threshold_db >= MODCOD_ESN0_RANGE.min && threshold_db <= MODCOD_ESN0_RANGE.max)
               ? modcod_table_add(scenario, name, threshold_db, bits, error)
               : FAIL(error, "an Es/N0 of %g dB is out of range", threshold_db);
}

bool modcod_sheet_import(Sheet *sheet, Scenario *scenario, Error *error)
{
    if (!sheet_require(sheet, NAME, MODULATION, error) ||
        !sheet_require(sheet, ESN0, EBN0, error) ||
        !sheet_require(sheet, BITS, EFFICIENCY, error)) {
        return false;
    }
    const Yield yield = yield_of(sheet);
    const bool two_part = !sheet_has(sheet, NAME) || is_repeated(sheet, NAME);
    shared_release(scenario->modcods);
    scenario->modcods = NULL;
    scenario->parameters.carrier.modcods = MODCODS_TABLE;
    for (int row = 0; row < sheet_rows(sheet); row++) {
        if (!import_row(sheet, row, yield, two_part, scenario, error)) {
            sheet_locate(sheet, row, error);
            return false;
        }
    }
    if (yield == YIELD_BITS_BY_RATE) {
        sheet_warn(sheet, SHEET_HEADER,
                   "with no spectral efficiency, the bits are multiplied by the code rate, which "
                   "leaves out the framing");
    }
    return sheet_rows(sheet) > 0 ||
           FAIL_ROW(error, sheet, SHEET_HEADER, "the table needs at least one modcod");
}
