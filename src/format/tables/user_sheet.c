#include "beamplan/format/tables/user_sheet.h"

#include "beamplan/base/memory.h"
#include "beamplan/format/tables/beam_index.h"
#include "beamplan/geo/serving.h"

#include <math.h>
#include <stdlib.h>

enum { MBPS = PLACE_COLUMN_COUNT, COUNT };

static const SheetColumn columns[] = {
    PLACE_COLUMNS(COLUMN_REQUIRED),
    [MBPS] = {"mbps|mbit_s|demand_mbps|demand_mbit_s|traffic|rate|throughput", COLUMN_WATCHED,
              .unit = UNIT_MBPS},
    [COUNT] = {.names = "count|users|terminals|subscribers"},
};

const SheetLayout user_sheet_layout = {columns, COUNT_OF(columns), MAX_TERMINALS,
                                       .derived = RESULT_HEADINGS};

/* What the terminals of one beam ask for. Whole bits a second add up the same in any order. */
typedef struct {
    int users;
    int64_t bps;
} Load;

static bool is_covered(void *serving, int row, Place place)
{
    (void)row;
    return serving_find(serving, place) >= 0;
}

static bool check_single(const Sheet *sheet, int row, Error *error)
{
    double count = 1;
    return !sheet_has(sheet, COUNT) ||
           !sheet_number(sheet, row, COUNT, (Range){UNIT_NONE, 0, 1e15}, &count, error) ||
           count == 1 ||
           FAIL_ROW(error, sheet, row,
                    "a row is one terminal, but '%s' says %g; give each its own row, or say "
                    "columns=count:none",
                    sheet_heading(sheet, COUNT), count);
}

static bool read_terminals(Sheet *sheet, Swap swap, SharedArray **terminals, Error *error)
{
    int blanks = 0;
    int first_blank = 0;
    for (int row = 0; row < sheet_rows(sheet); row++) {
        Terminal terminal = {0};
        const bool blank = !*sheet_text(sheet, row, MBPS);
        if (!sheet_place(sheet, row, swap, &terminal.place, error) ||
            !check_single(sheet, row, error) ||
            (!blank &&
             !sheet_number(sheet, row, MBPS, TERMINAL_MBPS_RANGE, &terminal.mbps, error)) ||
            !shared_append(terminals, &terminal, 1, sizeof terminal, error) ||
            !sheet_continue(sheet, row, error)) {
            return false;
        }
        first_blank = blank && blanks++ == 0 ? row : first_blank;
    }
    if (blanks > 0 && blanks < sheet_rows(sheet)) {
        sheet_warn(sheet, first_blank, "mbps is empty in %d row%s, and taken as 0", blanks,
                   plural(blanks));
    }
    return true;
}

static bool bin(const Sheet *sheet, const Scenario *scenario, const Serving *serving, Load *loads,
                UserSheetCounts *counts, Error *error)
{
    const Terminal *terminals = shared_items(scenario->terminals);
    int64_t covered_bps = 0;
    int64_t uncovered_bps = 0;
    for (int row = 0; row < sheet_rows(sheet); row++) {
        const int beam = serving_find(serving, terminals[row].place);
        const int64_t bps = llround(terminals[row].mbps * 1e6);
        if (beam >= 0) {
            loads[beam].users++;
            loads[beam].bps += bps;
            counts->covered++;
            covered_bps += bps;
        } else {
            if (counts->uncovered++ == 0) {
                counts->first_uncovered_line = sheet_line(sheet, row);
            }
            counts->too_low += beam == SERVING_TOO_LOW;
            uncovered_bps += bps;
        }
        if (!sheet_continue(sheet, row, error)) {
            return false;
        }
    }
    counts->covered_mbps = (double)covered_bps / 1e6;
    counts->uncovered_mbps = (double)uncovered_bps / 1e6;
    return true;
}

static void set_demand(Scenario *scenario, const Load *loads, UserSheetCounts *counts)
{
    for (int i = 0; i < scenario->beam_count; i++) {
        Beam *beam = &scenario->beams[i];
        beam_set_demand(beam, BEAM_USERS, loads[i].users);
        /* Traffic counts before users, so a sum of none would leave these users with no carrier. */
        if (loads[i].bps > 0 || (loads[i].users == 0 && counts->covered_mbps > 0)) {
            beam->fields[BEAM_MBPS] = (double)loads[i].bps / 1e6;
        }
        counts->empty_beams += loads[i].users == 0;
    }
}

bool user_sheet_import(Sheet *sheet, Swap swap, Scenario *scenario, UserSheetCounts *counts,
                       Error *error)
{
    Serving serving = {0};
    Load *loads = NEW_ARRAY(Load, scenario->beam_count);
    *counts = (UserSheetCounts){0};
    shared_release(scenario->terminals);
    scenario->terminals = NULL;
    const bool ok = (loads || FAIL_MEMORY(error)) && serving_init(&serving, scenario, error) &&
                    sheet_places_check(sheet, swap, is_covered, &serving, "are covered", error) &&
                    read_terminals(sheet, swap, &scenario->terminals, error) &&
                    bin(sheet, scenario, &serving, loads, counts, error);
    /* No terminals say nothing of demand: a network without any exports just such a table. */
    if (ok && sheet_rows(sheet) > 0) {
        set_demand(scenario, loads, counts);
    }
    serving_free(&serving);
    free(loads);
    return ok;
}
