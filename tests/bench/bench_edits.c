/* What a what-if edit costs, and what a long run of them does to the plan. */
#include "support/networks.h"

#include "beamplan/shell/journal.h"
#include "beamplan/shell/startup.h"

#include <stdio.h>
#include <stdlib.h>

enum { EDITS = 200 };

typedef struct {
    double plan_ms;
    double edit_ms[EDITS];
    double changed[EDITS];
    int served;
    int served_afresh;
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

static void measure(Run *run, const char *name, double most_pitches)
{
    Rig *rig = rig_open(NULL);
    Random random = {1};
    journal_close(&rig->session);
    assert_true(
        startup_run(&rig->session,
                    &(Startup){.history = {.on_disk = true, .path = rig_path(rig, "history.db")}}));
    run->plan_ms = number_of(rig_run(rig, "open tests/cases/%s.scn; plan", name), "elapsed_ms");
    for (int i = 0; i < EDITS; i++) {
        const int beam = random_below(&random, rig->session.scenario.beam_count);
        if (i % 2) {
            const double demand = rig->session.scenario.beams[beam].fields[BEAM_DEMAND];
            rig_run(rig, "beam set %d demand %.0f", beam,
                    ceil(demand * exp2(random_between(&random, -1, 1))));
        } else {
            move_beam(rig, &random, beam, most_pitches);
        }
        run->edit_ms[i] = number_of(rig->json, "elapsed_ms");
        run->changed[i] = (double)json_array_size(json_object_get(rig->json, "changed"));
    }
    run->served = integer_of(assert_valid(rig), "served");
    run->served_afresh = integer_of(rig_run(rig, "plan"), "served");
    printf("  %-9s %5.2f %8.0f %4.0f %9.2f %6.2f %7.0f %9.2f %%\n", name, most_pitches,
           percentile(run->changed, 50), percentile(run->changed, 95), percentile(run->edit_ms, 50),
           percentile(run->edit_ms, 95), run->plan_ms / percentile(run->edit_ms, 95),
           100.0 * run->served / run->served_afresh);
    rig_close(rig);
}

int main(void)
{
    Run small;
    Run large;
    printf(
        "Edits: after a default plan, %d in turn of a move by up to so many pitches and a demand\n"
        "times 0.5 to 2, each committed to a history on disk.\n"
        "  case       move  changed  p95  time, ms    p95  plan/p95  served/afresh\n",
        EDITS);
    measure(&small, "hts-1000", 1);
    measure(&small, "hts-1000", 0.15);
    measure(&small, "hts-1000", 0.5);
    measure(&large, "hts-4000", 0.5);
    printf(
        "  An edit on hts-4000 costs %.1f times one on hts-1000 at the median, and %.1f at p95.\n",
        percentile(large.edit_ms, 50) / percentile(small.edit_ms, 50),
        percentile(large.edit_ms, 95) / percentile(small.edit_ms, 95));
    return 0;
}
