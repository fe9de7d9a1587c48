/* The time and the numerical error of the terrestrial table, and coordination of a long list. */
#include "support/rig.h"

#include "beamplan/base/maths.h"
#include "beamplan/base/random.h"

#include <stdio.h>

enum { TRIES = 3, NETWORKS = 1000 };

/* Below this an entry stands for under one station in a million, and few samples see it. */
static const double least_percent = 1e-4;

/* The best of TRIES. */
static double time_ms(Rig *rig, int threads, const char *command, const char *argument)
{
    double best_ms = INFINITY;
    rig->session.job.threads = threads;
    for (int i = 0; i < TRIES; i++) {
        best_ms = fmin(best_ms, number_of(rig_run(rig, "%s %s", command, argument), "elapsed_ms"));
    }
    return best_ms;
}

static double report_time(Rig *rig, const char *command, const char *argument, const char *label)
{
    const double one_ms = time_ms(rig, 1, command, argument);
    const double two_ms = time_ms(rig, 2, command, argument);
    printf("  %-46s %6.0f ms, %.2f times as fast as on one\n", label, two_ms, one_ms / two_ms);
    return two_ms;
}

/* False if halving every step moves an entry that matters by more than 2 %. */
static bool report_error(Rig *rig, const char *term)
{
    static const char *const models[] = {"published", "physical"};
    json_t *coarse = json_deep_copy(rig_run(rig, "terrestrial table term=%s", term));
    const json_t *fine = rig_run(rig, "terrestrial table term=%s refine=2", term);
    double worst[2] = {0};
    int entries[2] = {0};
    bool sound = true;
    for (int i = 0; i < COUNT_OF(models) * rows_in(fine); i++) {
        const double before = number_of(row_of(coarse, i / 2), models[i % 2]);
        const double after = number_of(row_of(fine, i / 2), models[i % 2]);
        const double change = before == after ? 0 : fabs(before - after) / fmax(before, after);
        const bool tiny = fmax(before, after) < least_percent;
        worst[tiny] = fmax(worst[tiny], change);
        entries[tiny]++;
        sound &= tiny || change <= 0.02;
    }
    printf("  %s term: halving every step moves %d entries by at most %.2f %% of themselves\n",
           term, entries[0], 100 * worst[0]);
    if (entries[1] > 0) {
        printf("    and the %d under %g %% by at most %.1f %%\n", entries[1], least_percent,
               100 * worst[1]);
    }
    json_decref(coarse);
    return sound;
}

/* The hardest case: one band and one stretch of the arc, so that every pair is worked out. */
static const char *write_list(Rig *rig, int count)
{
    Random random = {1};
    Text list = {0};
    text_add(&list, "network,administration,longitude,frequency,density,aim_lat,aim_lon,major,"
                    "minor,orientation,station_lat,station_lon,gain,noise,service\n");
    for (int i = 0; i < count; i++) {
        const double longitude_deg = random_between(&random, 16, 56);
        const double lat_deg = random_between(&random, -50, 50);
        const double lon_deg = random_between(&random, 16, 56);
        text_format(&list, "N%d,A%d,%.2f,21.7,-50,%.2f,%.2f,8,5,%d,%.2f,%.2f,40.5,180,", i, i % 190,
                    longitude_deg, lat_deg, lon_deg, i % 180, lat_deg, lon_deg);
        for (int point = 0; point < 20; point++) {
            const double north_deg = random_between(&random, -5, 5);
            const double east_deg = random_between(&random, -8, 8);
            text_format(&list, "%.2f %.2f|", lat_deg + north_deg, lon_deg + east_deg);
        }
        text_add(&list, "\n");
    }
    const char *path = rig_write(rig, "networks.csv", text_string(&list));
    text_free(&list);
    return path;
}

int main(void)
{
    Rig *rig = rig_open(NULL);
    printf("Studies: the best of %d runs, on two threads\n", TRIES);
    report_time(rig, "terrestrial", "table", "terrestrial table, 32 cases by both models");
    bool sound = report_error(rig, "long");
    sound &= report_error(rig, "short");
    report_time(rig, "null search", "others=-4,-1.25,1.25,4", "null search, five dishes");

    const char *path = write_list(rig, NETWORKS);
    const double plain_ms = report_time(rig, "coordinate", path, "coordinate, 1000 networks");
    printf("    that is %d pairs, with reading the file\n", integer_of(rig->json, "pairs"));
    report_time(rig, "coordinate remedies", path, "coordinate remedies, the same four times");
    printf("  twice the networks take %.1f times as long\n",
           time_ms(rig, 2, "coordinate", write_list(rig, 2 * NETWORKS)) / plain_ms);
    rig_close(rig);
    return sound ? 0 : 1;
}
