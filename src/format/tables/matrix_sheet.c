#include "beamplan/format/tables/matrix_sheet.h"

#include "beamplan/base/memory.h"
#include "beamplan/base/suggest.h"
#include "beamplan/format/tables/beam_index.h"

#include <stdlib.h>

enum { NAME, CHANNELS };

static const SheetColumn columns[] = {
    [NAME] = {BEAM_HEADINGS, .traits = COLUMN_REQUIRED | COLUMN_TEXT}};

const SheetLayout matrix_sheet_layout = {columns, COUNT_OF(columns), MAX_BEAMS, .numbered = true};

typedef struct {
    const Sheet *sheet;
    int row;
    int column;
    Carrier carrier;
} MatrixCell;

typedef bool CellVisitor(void *context, MatrixCell cell, Error *error);

/* Fills `channels`, by column. */
static bool read_channels(const Sheet *sheet, const Parameters *parameters, int *channels,
                          Error *error)
{
    BitWord seen[MAX_CHANNEL_WORDS] = {0};
    for (int column = CHANNELS; column < sheet_columns(sheet); column++) {
        const char *heading = sheet_heading(sheet, column);
        if (!integer_parse(heading, 0, channel_count(parameters) - 1, &channels[column], error)) {
            return FAIL_ROW(error, sheet, SHEET_HEADER,
                            "there is no channel %s; they run from 0 to %d", heading,
                            channel_count(parameters) - 1);
        }
        if (bits_has(seen, channels[column])) {
            return FAIL_ROW(error, sheet, SHEET_HEADER, "channel %s has two columns", heading);
        }
        bits_put(seen, channels[column], true);
    }
    return true;
}

static bool visit_cells(const Sheet *sheet, const Scenario *scenario, CellVisitor *visit,
                        void *context, Error *error)
{
    BeamIndex beams = {0};
    int *channels = NEW_ARRAY(int, sheet_columns(sheet));
    bool *seen = NEW_ARRAY(bool, scenario->beam_count);
    bool ok = ((channels && seen) || FAIL_MEMORY(error)) &&
              beam_index_fill(&beams, scenario, error) &&
              read_channels(sheet, &scenario->parameters, channels, error);
    for (int row = 0; ok && row < sheet_rows(sheet); row++) {
        const char *name = sheet_text(sheet, row, NAME);
        int beam;
        ok = beam_index_require(&beams, scenario, name, &beam, error) &&
             (!seen[beam] || FAIL(error, "beam %s has two rows", name)) &&
             sheet_continue(sheet, row, error);
        for (int column = CHANNELS; ok && column < sheet_columns(sheet); column++) {
            seen[beam] = true;
            ok = visit(context, (MatrixCell){sheet, row, column, {beam, channels[column]}}, error);
        }
        if (!ok) {
            sheet_locate(sheet, row, error);
        }
    }
    beam_index_free(&beams);
    free(channels);
    free(seen);
    return ok;
}

typedef struct {
    Scenario *scenario;
    int bans;
} BanImport;

static bool put_ban(void *context, MatrixCell cell, Error *error)
{
    BanImport *import = context;
    const char *text = sheet_text(cell.sheet, cell.row, cell.column);
    const Carrier at = cell.carrier;
    int word;
    bool banned;
    if (choice_parse("ban|free|held|guard|spacing|sinr|victim", text, &word, error)) {
        banned = word == 0;
    } else if (!sheet_flag(cell.sheet, cell.row, cell.column, &banned, &(Error){0})) {
        return FAIL_WITHIN(error, "channel %d: ", at.channel);
    }
    if (banned && !scenario_marked(import->scenario, at.beam, MARK_BANNED, at.channel)) {
        if (scenario_marked(import->scenario, at.beam, MARK_PINNED, at.channel) ||
            scenario_marked(import->scenario, at.beam, MARK_SHELVED, at.channel)) {
            return FAIL(error, "channel %d of beam %s is pinned; unpin it first", at.channel,
                        import->scenario->beams[at.beam].name);
        }
        scenario_release(import->scenario, at.beam, at.channel);
    }
    bits_put(scenario_marks(import->scenario, at.beam, MARK_BANNED), at.channel, banned);
    import->bans += banned;
    return true;
}

bool ban_sheet_import(const Sheet *sheet, Scenario *scenario, int *bans, Error *error)
{
    BanImport import = {.scenario = scenario};
    const bool ok = visit_cells(sheet, scenario, put_ban, &import, error);
    *bans = import.bans;
    return ok;
}

typedef struct {
    const Model *model;
    FieldComparison *result;
} FieldCheck;

static bool compare_cell(void *context, MatrixCell cell, Error *error)
{
    const FieldCheck *check = context;
    FieldComparison *result = check->result;
    const double model_db = model_sinr_db(check->model, cell.carrier.beam, cell.carrier.channel);
    double table_db;
    if (!*sheet_text(cell.sheet, cell.row, cell.column)) {
        return true;
    }
    if (!sheet_number(cell.sheet, cell.row, cell.column, (Range){UNIT_DB, -4000, 4000}, &table_db,
                      error)) {
        return false;
    }
    if (result->cells++ == 0 ||
        !(fabs(table_db - model_db) <= fabs(result->table_db - result->model_db))) {
        *result = (FieldComparison){result->cells, cell.carrier, table_db, model_db};
    }
    return true;
}

bool field_sheet_compare(const Sheet *sheet, const Model *model, FieldComparison *comparison,
                         Error *error)
{
    *comparison = (FieldComparison){0};
    return visit_cells(sheet, &model->scenario, compare_cell, &(FieldCheck){model, comparison},
                       error);
}
