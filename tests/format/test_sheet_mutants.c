/* Damaged tables must be refused with their line, or give a scenario that can be saved and opened.
 */
#include "support/rig.h"

#include "beamplan/base/random.h"
#include "beamplan/format/csv/sheet_load.h"
#include "beamplan/format/scenario_file.h"
#include "beamplan/format/tables/beam_sheet.h"
#include "beamplan/format/tables/matrix_sheet.h"
#include "beamplan/format/tables/modcod_sheet.h"
#include "beamplan/format/tables/pattern_sheet.h"
#include "beamplan/format/tables/plan_sheet.h"
#include "beamplan/format/tables/user_sheet.h"
#include "beamplan/shell/script.h"

#include <string.h>

enum { TRIALS = 4000 };

static const struct {
    const SheetLayout *layout;
    const char *text;
} seeds[] = {
    {&beam_sheet_layout,
     "Title\nbeam;lat;lon (°W);demand;mbps\n007;1,5;170;2;1.000,5\n\"é\";2S;160\n"},
    {&beam_sheet_layout, "beam,x_km,y_km,width\n,km,km,deg\nA,10,20,1\nB,5,5,1\nTotal,15,25,2\n"},
    {&user_sheet_layout, "lat\tlon\tmbps\n-18°06'\t178.4\t1\n0\t180\t\n"},
    {&plan_sheet_layout, "beam,channel,pol,pinned\n007,\"1,5-9\",V,yes\nSuva,12,H,no\n"},
    {&plan_sheet_layout, "beam,colour\n007,1\nSuva,2\n"},
    {&matrix_sheet_layout, "beam,1,2,139\n007,ban,free,x\nSuva,,1,0\n"},
    {&pattern_sheet_layout, "# angle gain\n-1 40\n0 50\n0.5 47\n2 20\n"},
    {&modcod_sheet_layout, "name,esn0_db,bits\n'-a,1,1\nb,2,1.5\n"},
};

static void mutate(Text *text, Random *random)
{
    static const char *const pieces[] = {"",  "\n", "\r",     "\"",     ",",   ";", "\t",
                                         " ", "#",  "-",      ".",      "0",   "9", "e9",
                                         "'", "(",  "\u00a0", "\u0301", "\xFF"};
    const size_t at = (size_t)random_below(random, (int)text->length + 1);
    const size_t cut = strnlen(text->bytes + at, (size_t)random_below(random, 3));
    Text changed = {0};
    text_add_bytes(&changed, text->bytes, at);
    text_add(&changed, pieces[random_below(random, COUNT_OF(pieces))]);
    text_add(&changed, text->bytes + at + cut);
    text_free(text);
    *text = changed;
}

static bool import(const SheetLayout *layout, Sheet *sheet, Scenario *scenario, Error *error)
{
    if (layout == &beam_sheet_layout) {
        return beam_sheet_import(sheet, (BeamSheetOptions){.replace = sheet_rows(sheet) % 2},
                                 scenario, &(BeamSheetCounts){0}, error);
    }
    if (layout == &user_sheet_layout) {
        return user_sheet_import(sheet, SWAP_UNKNOWN, scenario, &(UserSheetCounts){0}, error);
    }
    if (layout == &plan_sheet_layout) {
        return plan_sheet_import(sheet, sheet_rows(sheet) % 2, scenario, &(PlanSheetCounts){0},
                                 error);
    }
    if (layout == &matrix_sheet_layout) {
        return ban_sheet_import(sheet, scenario, &(int){0}, error);
    }
    return layout == &pattern_sheet_layout
               ? pattern_sheet_import(sheet, scenario, &(PatternFacts){0}, error)
               : modcod_sheet_import(sheet, scenario, error);
}

static void assert_reopens(Session *session, const Scenario *scenario)
{
    Text text = {0};
    Result result = {0};
    Scenario reopened;
    const Call call = {.session = session, .result = &result, .error = &result.error};
    scenario_init(&reopened);
    assert_ok(scenario_file_write(scenario, &session->job, &text, call.error) &&
                  script_load(&call, text_string(&text), "saved.scn", &reopened),
              call.error);
    assert_true(scenario_equal(scenario, &reopened));
    scenario_free(&reopened);
    result_free(&result);
    text_free(&text);
}

TEST(a_damaged_table_is_refused_or_gives_a_sound_scenario)
{
    Rig *rig = rig_open("tests/format/format-1.scn");
    Random random = {6};
    int accepted[COUNT_OF(seeds)] = {0};
    for (int trial = 0; trial < TRIALS; trial++) {
        const int seed = trial % COUNT_OF(seeds);
        Text text = {0};
        Scenario scenario = {0};
        Error error = {0};
        text_add(&text, seeds[seed].text);
        for (int i = random_below(&random, 4); i >= 0; i--) {
            mutate(&text, &random);
        }
        assert_ok(scenario_copy(&scenario, &rig->session.scenario, &error), &error);
        Sheet *sheet = sheet_parse("t.csv", text.bytes, text.length, &(SheetOptions){0},
                                   seeds[seed].layout, &error);
        if (sheet && import(seeds[seed].layout, sheet, &scenario, &error)) {
            assert_reopens(&rig->session, &scenario);
            accepted[seed]++;
        } else {
            assert_contains(error.text, "t.csv:");
        }
        sheet_free(sheet);
        scenario_free(&scenario);
        text_free(&text);
    }
    for (int seed = 0; seed < COUNT_OF(seeds); seed++) {
        assert_in_range(accepted[seed], 1, TRIALS / COUNT_OF(seeds) - 1);
    }
    rig_close(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_damaged_table_is_refused_or_gives_a_sound_scenario),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
