/* What a what-if edit costs, what a long run of them does to the plan, and how much comes back when
 * one is reversed. */
#include "support/networks.h"

#include "beamplan/planner/repair/wear.h"
#include "beamplan/shell/journal.h"
#include "beamplan/shell/startup.h"

#include <stdio.h>
#include <stdlib.h>

enum { EDITS = 200 };

typedef struct {
    double plan_ms;
    double edit_ms[EDITS];
    double changed[EDITS];
} Run;

static int ascending(const void *a, const void *b)
{
    const double left = *(const double *)a;
    const double right = *(const double *)b;
    return (left > right) - (left < right);
}

static double percentile(double *values, int percent)
{
    qsort(values, EDITS, sizeof *values, ascending);
    return values[EDITS * percent / 100];
}

static void move_beam(Rig *rig, Random *random, int beam, double most_pitches)
{
    const Scenario *scenario = &rig->session.scenario;
    const Orbit *orbit = &scenario->parameters.orbit;
    const double angle_rad = random_between(random, 0, most_pitches) * SQRT_3 *
                             to_rad(scenario->parameters.beam_width_deg / 2);
    const Direction axis = direction_to_place(orbit, scenario->beams[beam].place);
    Place place;
    assert_true(ground_place(
        orbit, direction_offset(axis, angle_rad, random_between(random, 0, 2 * M_PI)), &place));
    rig_run(rig, "beam move %d %f %f", beam, place.lat_deg, place.lon_deg);
}

static int wear_of(Rig *rig)
{
    Error error;
    int carriers;
    (void)model_of(rig);
    assert_ok(wear_measure(&rig->session.model, &(Job){0}, &carriers, &error), &error);
    return carriers;
}

/* Returns the time that the plan took, in ms. */
static double open_planned(Rig *rig, const char *name)
{
    journal_close(&rig->session);
    assert_true(
        startup_run(&rig->session,
                    &(Startup){.history = {.on_disk = true, .path = rig_path(rig, "history.db")}}));
    return number_of(rig_run(rig, "open tests/cases/%s.scn; plan", name), "elapsed_ms");
}

static void measure_wear(Run *run, const char *name, double most_pitches)
{
    Rig *rig = rig_open(NULL);
    Random random = {1};
    run->plan_ms = open_planned(rig, name);
    const bool traffic = rig->session.scenario.parameters.plan.objective == OBJECTIVE_TRAFFIC;
    const char *measure = traffic ? "delivered_bps" : "served";
    const int wear_when_new = wear_of(rig);
    for (int i = 0; i < EDITS; i++) {
        const int beam = random_below(&random, rig->session.scenario.beam_count);
        if (i % 2 && traffic) {
            rig_run(rig, "beam scale %d %f", beam, exp2(random_between(&random, -1, 1)));
        } else if (i % 2) {
            const double demand = rig->session.scenario.beams[beam].fields[BEAM_DEMAND];
            rig_run(rig, "beam set %d demand %.0f", beam,
                    ceil(demand * exp2(random_between(&random, -1, 1))));
        } else {
            move_beam(rig, &random, beam, most_pitches);
        }
        run->edit_ms[i] = number_of(rig->json, "elapsed_ms");
        run->changed[i] = (double)json_array_size(json_object_get(rig->json, "changed"));
    }
    const int wear = wear_of(rig);
    const double kept = number_of(assert_valid(rig), measure);
    const double afresh = number_of(rig_run(rig, "plan"), measure);
    printf("  %-12s %5.2f %8.0f %4.0f %9.2f %6.2f %7.0f %9.2f %% %9d %4d\n", name, most_pitches,
           percentile(run->changed, 50), percentile(run->changed, 95), percentile(run->edit_ms, 50),
           percentile(run->edit_ms, 95), run->plan_ms / percentile(run->edit_ms, 95),
           100 * kept / afresh, wear_when_new, wear);
    rig_close(rig);
}

static void measure_round_trips(const char *name)
{
    static const char *const trips[][2] = {
        {"set link.protection += 1", "set link.protection -= 1"},
        {"set link.loss += 1", "set link.loss -= 1"},
        {"ban 100-199 0-9", "unban 100-199 0-9"},
        {"beam off 100-149", "beam on 100-149"},
        {"beam set all power -= 1", "beam set all power += 1"},
        {"beam scale all 2", "beam scale all 0.5"},
    };
    Rig *rig = rig_open(NULL);
    const double plan_ms = open_planned(rig, name);
    const double served = integer_of(rig->json, "served");
    for (int i = 0; i < COUNT_OF(trips); i++) {
        printf("  %-9s %-25s", name, trips[i][0]);
        for (int leg = 0; leg < 2; leg++) {
            rig_run(rig, "%s", trips[i][leg]);
            printf(" %7.2f %% %7.0f", 100 * integer_of(rig->json, "served") / served,
                   plan_ms / number_of(rig->json, "elapsed_ms"));
        }
        printf("\n");
        assert_valid(rig);
        rig_run(rig, "undo; undo");
    }
    rig_close(rig);
}

int main(void)
{
    Run small;
    Run large;
    printf(
        "Edits: after a default plan, %d in turn of a move by up to so many pitches and a demand\n"
        "times 0.5 to 2, each committed to a history on disk. Wear is the carriers that a "
        "moment's\n"
        "search reports, in the new plan and at the end.\n"
        "  case          move  changed  p95  time, ms    p95  plan/p95    kept/afresh  wear  end\n",
        EDITS);
    measure_wear(&small, "traffic-1000", 0.5);
    measure_wear(&small, "mss-253", 0.5);
    measure_wear(&small, "hts-1000", 1);
    measure_wear(&small, "hts-1000", 0.15);
    measure_wear(&small, "hts-1000", 0.5);
    measure_wear(&large, "hts-4000", 0.5);
    printf(
        "  An edit on hts-4000 costs %.1f times one on hts-1000 at the median, and %.1f at p95.\n",
        percentile(large.edit_ms, 50) / percentile(small.edit_ms, 50),
        percentile(large.edit_ms, 95) / percentile(small.edit_ms, 95));
    printf("Wide edits, made and then reversed: the share of a default plan's carriers that is "
           "served,\n"
           "and that plan's time over the edit's.\n"
           "  case      edit                           made   speed  reversed   speed\n");
    measure_round_trips("mss-253");
    measure_round_trips("hts-1000");
    return 0;
}
