/* The traffic optimiser against four colours on the same watts, timed against the carrier
 * optimiser. BENCH_SCENARIO names one more scenario to try. */
#include "support/networks.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>

enum { HOT_SPOTS = 4 };

static double plan_ms(Rig *rig)
{
    return number_of(rig_run(rig, "plan"), "elapsed_ms");
}

/* The same total, spread unevenly and with a few hot spots. */
static void redraw_demand(Rig *rig, int seed)
{
    const Model *model = model_of(rig);
    const int beams = model->scenario.beam_count;
    const double asked_bps = figures_of_plan(model).asked_bps;
    Random random = {(uint64_t)seed};
    Text edits = {0};
    int spots[HOT_SPOTS];
    double total = 0;
    for (int i = 0; i < HOT_SPOTS; i++) {
        spots[i] = random_below(&random, beams);
    }
    for (int beam = 0; beam < beams; beam++) {
        double weight = 1;
        for (int i = 0; i < HOT_SPOTS; i++) {
            weight += 2 * exp(-square(payload_distance(&model->payload, beam, spots[i]) / 1.2));
        }
        weight *= exp2(random_between(&random, -0.7, 0.7));
        total += weight;
        text_format(&edits, "beam set %d mbps %f; ", beam, weight);
    }
    rig_run(rig, "%s beam scale all %f", text_string(&edits), asked_bps / 1e6 / total);
    text_free(&edits);
}

static void measure(const char *path, const char *label, const char *setting, int seed,
                    double unit_ms)
{
    Rig *rig = rig_open(path);
    if (seed > 0) {
        redraw_demand(rig, seed);
    }
    rig_run(rig, "%s show plan", setting);
    model_free(&rig->session.model); /* so that the time includes the coupling */
    const double elapsed_ms = plan_ms(rig);
    const double bound_bps = number_of(rig->json, "bound_bps");
    assert_valid(rig);
    const Figures best = figures_of_plan(model_of(rig));
    const bool regular = rig_try(rig, "set plan.blocks 1; plan regular 4");
    printf("  %-24s %7.2f %7.2f %7.2f %7.2f %7.0f %6d %8.0f %6.2f\n", label, best.asked_bps / 1e9,
           regular ? number_of(rig->json, "delivered_bps") / 1e9 : NAN, best.delivered_bps / 1e9,
           bound_bps / 1e9, best.power_w, best.under_floor_beams, elapsed_ms, elapsed_ms / unit_ms);
    rig_close(rig);
}

int main(void)
{
    static const char small[] = "tests/cases/traffic-127.scn";
    Rig *rig = rig_open("tests/cases/hts-1000.scn");
    const double unit_ms = plan_ms(rig);
    rig_close(rig);
    printf(
        "Traffic, in Gbit/s. The last column is the time over that of hts-1000's plan, %.0f ms.\n"
        "  case                       asked    four    plan   bound   watts floors time, ms  "
        "ratio\n",
        unit_ms);
    measure(small, "traffic-127", "", 0, unit_ms);
    measure(small, "  in one block a beam", "set plan.blocks 1;", 0, unit_ms);
    measure(small, "  with another demand", "", 1, unit_ms);
    measure("tests/cases/traffic-1000.scn", "traffic-1000", "", 0, unit_ms);
    measure("ka-traffic", "ka-traffic", "set plan.effort 1;", 0, unit_ms);
    if (getenv("BENCH_SCENARIO")) {
        measure(getenv("BENCH_SCENARIO"), "BENCH_SCENARIO", "", 0, unit_ms);
    }
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    printf("  Floors are the beams under plan.floor. The whole run took at most %ld MiB.\n",
           usage.ru_maxrss / 1024);
    return 0;
}
