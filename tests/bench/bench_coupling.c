/* The coupling's tuned path against the pattern's formula, and what whole runs cost by size. */
#include "support/networks.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum { REPEATS = 5 };

static double build_ms(const Scenario *scenario, Job job)
{
    double best_ms = INFINITY;
    for (int repeat = 0; repeat < REPEATS; repeat++) {
        Payload payload;
        Coupling coupling = {0};
        Error error;
        const double start_ms = clock_ms();
        assert_ok(payload_init(&payload, scenario, PAYLOAD_TABULATED, &job, &error) &&
                      coupling_init(&coupling, &payload, scenario->beam_count, &job, &error),
                  &error);
        best_ms = fmin(best_ms, clock_ms() - start_ms);
        coupling_free(&coupling);
        payload_free(&payload);
    }
    return best_ms;
}

/* Every pair from the formula; `worst_db` is how far the running field is from the result. */
static double direct_ms(const Model *model, double *worst_db)
{
    const int beams = model->scenario.beam_count;
    double(*row)[MAX_LAYERS] = array_new((size_t)beams, sizeof *row);
    double total_ms = 0;
    Payload exact;
    Error error;
    assert_ok(payload_init(&exact, &model->scenario, PAYLOAD_EXACT, &(Job){0}, &error), &error);
    for (int victim = 0; row && victim < beams; victim++) {
        const double start_ms = clock_ms();
        for (int source = 0; source < beams; source++) {
            payload_coupling(&exact, victim, source, row[source]);
        }
        total_ms += clock_ms() - start_ms;
        FOR_EACH_CARRIER (channel, &model->scenario, victim) {
            double worst = 0;
            for (int layer = 0; layer < exact.layers; layer++) {
                double load =
                    exact.cells[victim].noise[layer] * payload_tilt(&exact, layer, channel);
                for (int source = 0; source < beams; source++) {
                    load += source != victim && model_holds(model, source, channel)
                                ? row[source][layer]
                                : 0;
                }
                worst = fmax(worst, load);
            }
            const double difference_db = fabs(to_db(worst) + model_sinr_db(model, victim, channel));
            *worst_db = difference_db <= *worst_db ? *worst_db : difference_db;
        }
    }
    payload_free(&exact);
    free(row);
    return total_ms;
}

static void report_run(const char *name, const char *commands)
{
    char path[64];
    struct rusage usage;
    int status = -1;
    snprintf(path, sizeof path, "tests/cases/%s.scn", name);
    fflush(stdout);
    const double start_ms = clock_ms();
    const pid_t child = fork();
    if (child == 0) {
        execl(BEAMPLAN_BINARY, BEAMPLAN_BINARY, path, "--csv", "-c", commands, (char *)NULL);
        _exit(1);
    }
    assert_true(wait4(child, &status, 0, &usage) == child && status == 0);
    printf(" %9.0f %6.0f", clock_ms() - start_ms, (double)usage.ru_maxrss / 1024);
}

int main(void)
{
    static const char *const cases[] = {"thesis-40", "mss-253", "hts-1000", "hts-4000"};
    printf("Whole runs of the program: open, then plan.\n  case      regular, ms    MiB  best, ms  "
           "  MiB\n");
    for (int i = 0; i < COUNT_OF(cases); i++) {
        printf("  %-11s", cases[i]);
        report_run(cases[i], "plan regular");
        report_run(cases[i], "plan");
        printf("\n");
    }
    Rig *rig = rig_open("tests/cases/hts-1000.scn");
    double worst_db = 0;
    rig_run(rig, "plan E2");
    const double slow_ms = direct_ms(model_of(rig), &worst_db);
    const Job jobs[] = {{.threads = 1, .plain = true}, {.threads = 1}, {.threads = 2}};
    printf("Coupling of hts-1000, tables and allocation included; the best of %d runs.\n", REPEATS);
    printf("  formula, 1 thread %7.1f ms\n", slow_ms);
    for (int i = 0; i < COUNT_OF(jobs); i++) {
        const double fast_ms = build_ms(&rig->session.scenario, jobs[i]);
        printf("  %-7s %d thread%-1s %7.1f ms %5.1f x\n", jobs[i].plain ? "table," : "vector,",
               jobs[i].threads, plural(jobs[i].threads), fast_ms, slow_ms / fast_ms);
    }
    printf("  The SINRs of the E2 plan differ by at most %.1e dB.\n", worst_db);
    rig_close(rig);
    return 0;
}
