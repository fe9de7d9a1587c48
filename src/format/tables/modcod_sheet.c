#include "beamplan/format/tables/modcod_sheet.h"

#include "beamplan/base/memory.h"
#include "beamplan/base/utf8.h"

#include <string.h>

enum { NAME, ESN0, BITS };

static const SheetColumn columns[] = {
    [NAME] = {"name|modcod|mode|scheme", true},
    [ESN0] = {"esn0|esno|required_esn0|ideal_esn0|threshold|sinr|snr", true},
    [BITS] = {"bits_per_symbol|bits_symbol|bit_symbol|spectral_efficiency|efficiency|bits", true},
};

const SheetLayout modcod_sheet_layout = {columns, COUNT_OF(columns), MAX_MODCODS, false};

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

bool modcod_sheet_import(const Sheet *sheet, Scenario *scenario, Error *error)
{
    shared_release(scenario->modcods);
    scenario->modcods = NULL;
    scenario->parameters.carrier.modcods = MODCODS_TABLE;
    for (int row = 0; row < sheet_rows(sheet); row++) {
        double esn0_db;
        double bits;
        if (!sheet_number(sheet, row, ESN0, MODCOD_ESN0_RANGE, &esn0_db, error) ||
            !sheet_number(sheet, row, BITS, MODCOD_BITS_RANGE, &bits, error) ||
            !modcod_table_add(scenario, sheet_text(sheet, row, NAME), esn0_db, bits, error)) {
            sheet_locate(sheet, row, error);
            return false;
        }
    }
    return sheet_rows(sheet) > 0 ||
           FAIL_ROW(error, sheet, SHEET_HEADER, "the table needs at least one modcod");
}
