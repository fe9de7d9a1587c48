#include "beamplan/format/tables/pattern_sheet.h"

#include "beamplan/base/memory.h"
#include "beamplan/base/suggest.h"

#include <stdlib.h>
#include <string.h>

enum { ANGLE, GAIN, PLANE };

static const SheetColumn columns[] = {
    [ANGLE] = {"angle|theta|θ|off_axis_angle|off_axis|offset|deg|degrees", COLUMN_REQUIRED,
               .unit = UNIT_DEG},
    /* The last are as CST and HFSS head them. */
    [GAIN] = {"gain|relative_gain|level|amplitude|copol|db|dbi|realised_gain|realized_gain|"
              "directivity|abs_grlz|abs_realized_gain|abs_gain|abs_dir",
              COLUMN_REQUIRED, .unit = UNIT_DBI},
    [PLANE] = {"phi|φ|plane|cut", .traits = COLUMN_TEXT},
};

const SheetLayout pattern_sheet_layout = {columns, COUNT_OF(columns),
                                          .max_rows = MAX_PATTERN_SAMPLES};

typedef struct {
    const char *names[MAX_PATTERN_CUTS];
    int count;
} Planes;

/* The search starts at the cut of the row before, since rows come in runs or in turns. */
static bool find_cut(Planes *planes, const char *name, int *cut, Error *error)
{
    for (int tried = 0; tried < planes->count; tried++, *cut = (*cut + 1) % planes->count) {
        if (strcmp(planes->names[*cut], name) == 0) {
            return true;
        }
    }
    if (planes->count == MAX_PATTERN_CUTS) {
        return FAIL(error, "a pattern may have at most %d cuts", MAX_PATTERN_CUTS);
    }
    *cut = planes->count++;
    planes->names[*cut] = name;
    return true;
}

/* Programs write the logarithm of zero in words, or as some huge number such as -999.99. */
static bool read_gain(const Sheet *sheet, int row, double *gain_db, Error *error)
{
    *gain_db = -INFINITY;
    return choice_parse("-inf|-infinity|-1.#inf|-∞|−∞|−inf", sheet_text(sheet, row, GAIN),
                        &(int){0}, error) ||
           sheet_number(sheet, row, GAIN, (Range){UNIT_DBI, -1e300, -400}, &(double){0}, error) ||
           sheet_number(sheet, row, GAIN, (Range){UNIT_DBI, -400, 100}, gain_db, error);
}

bool pattern_sheet_import(const Sheet *sheet, Scenario *scenario, PatternFacts *facts, Error *error)
{
    PatternSample *samples = NEW_ARRAY(PatternSample, sheet_rows(sheet));
    Planes planes = {0};
    int cut = 0;
    bool ok = samples || FAIL_MEMORY(error);
    for (int row = 0; ok && row < sheet_rows(sheet); row++) {
        CutPoint point = {0};
        ok = sheet_number(sheet, row, ANGLE, (Range){UNIT_DEG, -180, 360}, &point.angle_deg,
                          error) &&
             read_gain(sheet, row, &point.gain_db, error) &&
             find_cut(&planes, sheet_text(sheet, row, PLANE), &cut, error) &&
             sheet_continue(sheet, row, error);
        samples[row] = (PatternSample){cut, sheet_line(sheet, row), point};
    }
    ok = ok &&
         pattern_cuts_adopt(sheet_name(sheet), samples, sheet_rows(sheet), scenario, facts, error);
    if (!ok) {
        sheet_locate(sheet, SHEET_HEADER, error);
    }
    free(samples);
    return ok;
}
