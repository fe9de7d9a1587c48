/* What rain and whole cells cost, against building the coupling. */
#include "support/networks.h"

#include "beamplan/geo/coverage.h"
#include "beamplan/study/availability.h"

#include <stdio.h>
#include <time.h>

enum { REPEATS = 7, BEAMS = 1000, HEAT_SIDE = 90 };

typedef struct {
    Rig *rig;
    Model model;
    Scenario other; /* the same plan, with or without rain */
} Bench;

typedef void Step(Bench *bench);

static const Job one_thread = {.threads = 1};

static double processor_ms(void)
{
    return 1e3 * (double)clock() / CLOCKS_PER_SEC;
}

static double best_ms(Step *step, Bench *bench)
{
    double least_ms = INFINITY;
    for (int repeat = 0; repeat < REPEATS; repeat++) {
        const double start_ms = processor_ms();
        step(bench);
        least_ms = fmin(least_ms, processor_ms() - start_ms);
    }
    return least_ms;
}

static void build_coupling(Bench *bench)
{
    Payload payload;
    Coupling coupling = {0};
    Error error;
    assert_ok(
        payload_init(&payload, &bench->model.scenario, PAYLOAD_TABULATED, &one_thread, &error) &&
            coupling_init(&coupling, &payload, BEAMS, &one_thread, &error),
        &error);
    coupling_free(&coupling);
    payload_free(&payload);
}

/* Another percentage each time, so that there is always work to do. */
static void set_availability(Bench *bench)
{
    double *percent = &bench->other.parameters.link.availability_percent;
    Error error;
    *percent = *percent == 99.7 ? 99.5 : 99.7;
    assert_ok(model_sync(&bench->model, &bench->other, &one_thread, &error), &error);
}

static void reach_of_beams(Bench *bench)
{
    for (int beam = 0; beam < BEAMS; beam++) {
        assert_at_least(availability_of_beam(&bench->model, beam, 99.7).fade_db, 0);
    }
}

static void coverage_command(Bench *bench)
{
    rig_run(bench->rig, "coverage");
}

static void heat_map(Bench *bench)
{
    static Place places[HEAT_SIDE * HEAT_SIDE];
    static double sinr_db[HEAT_SIDE * HEAT_SIDE];
    Error error;
    for (int row = 0; row < HEAT_SIDE; row++) {
        for (int column = 0; column < HEAT_SIDE; column++) {
            places[row * HEAT_SIDE + column] = (Place){row - 45, column - 36};
        }
    }
    assert_ok(ground_sinr(&bench->model, places, COUNT_OF(places), sinr_db, &one_thread, &error),
              &error);
}

static void report(const char *method)
{
    static const struct {
        const char *name;
        Step *step;
    } steps[] = {
        {"take up link.availability", set_availability},
        {"availability of each beam", reach_of_beams},
        {"coverage", coverage_command},
        {"heat map of 8100 places", heat_map},
    };
    Bench bench = {.rig = rig_open("tests/cases/hts-1000.scn")};
    Error error;
    rig_run(bench.rig, "plan %s", method);
    bench.rig->session.job.threads = 1;
    assert_ok(scenario_copy(&bench.other, &bench.rig->session.scenario, &error) &&
                  model_sync(&bench.model, &bench.other, &one_thread, &error),
              &error);
    const double coupling_ms = best_ms(build_coupling, &bench);
    printf("  plan %s\n    %-32s %7.1f ms\n", method, "build the coupling", coupling_ms);
    for (int i = 0; i < COUNT_OF(steps); i++) {
        const double step_ms = best_ms(steps[i].step, &bench);
        printf("    %-32s %7.1f ms %6.2f x\n", steps[i].name, step_ms, step_ms / coupling_ms);
    }
    /* The whole edit also repairs every carrier that the rain has pushed under. */
    const double start_ms = processor_ms();
    const json_t *edit = rig_run(bench.rig, "set link.availability 99.7");
    const double edit_ms = processor_ms() - start_ms;
    printf("    %-32s %7.1f ms %6.2f x, once; %zu beams change\n", "the whole edit, with repair",
           edit_ms, edit_ms / coupling_ms, json_array_size(json_object_get(edit, "changed")));
    scenario_free(&bench.other);
    model_free(&bench.model);
    rig_close(bench.rig);
}

int main(void)
{
    printf("Margins on hts-1000: processor time on one thread, the best of %d runs.\n", REPEATS);
    report("regular");
    report("E2");
    return 0;
}
