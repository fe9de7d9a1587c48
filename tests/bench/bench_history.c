/* What the history costs on hts-1000: bytes and time for each edit, and a checkout against an open.
 */
#include "support/history_rig.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

enum { EDITS = 10000, CHECKOUTS = 60, STARTS = 51, TRIES = 3 };

static int compare_times(const void *a, const void *b)
{
    const double left = *(const double *)a;
    const double right = *(const double *)b;
    return (left > right) - (left < right);
}

/* Sorts `times`. */
static double percentile(double *times, int count, int percent)
{
    qsort(times, (size_t)count, sizeof *times, compare_times);
    return times[(count - 1) * percent / 100];
}

static double elapsed_ms(const json_t *answer)
{
    return number_of(answer, "elapsed_ms");
}

/* The step that the session has just recorded is recorded again in `twin`, to time that alone. */
static double time_recording(History *twin, const Rig *rig, const Scenario *before,
                             int64_t *revision)
{
    const Scenario *after = &rig->session.scenario;
    const Entry entry = {.parent = *revision,
                         .before = before,
                         .after = after,
                         .origin = &rig->session.origin,
                         .command = "an edit of about the usual length",
                         .totals = totals_of(after, &rig->session.figures)};
    int64_t opening;
    Error error;
    const double start_ms = clock_ms();
    assert_ok(history_record(twin, &entry, revision, &opening, &error), &error);
    return clock_ms() - start_ms;
}

static void measure_edits(Rig *rig)
{
    static double whole_ms[EDITS];
    static double recording_ms[EDITS];
    History twin = {0};
    int64_t revision = 0;
    Random random = {1};
    Text edit = {0};
    Error error;
    bool remote;
    assert_ok(history_open_file(&twin, rig_path(rig, "twin.db"), &remote, &error), &error);
    time_recording(&twin, rig, NULL, &revision);
    for (int i = 0; i < EDITS; i++) {
        Scenario before = rig_scenario(rig);
        text_clear(&edit);
        add_single_beam_edit(&before, &random, &edit);
        whole_ms[i] = elapsed_ms(rig_run(rig, "%s", edit.bytes));
        recording_ms[i] = time_recording(&twin, rig, &before, &revision);
        scenario_free(&before);
    }
    history_close(&twin);
    text_free(&edit);
    printf("  whole edit     median %7.3f ms, 95th percentile %7.3f ms\n",
           percentile(whole_ms, EDITS, 50), percentile(whole_ms, EDITS, 95));
    printf("  recording it   median %7.3f ms, 95th percentile %7.3f ms, %.1f %% of the whole\n",
           percentile(recording_ms, EDITS, 50), percentile(recording_ms, EDITS, 95),
           100 * percentile(recording_ms, EDITS, 95) / percentile(whole_ms, EDITS, 95));
}

/* The least of a few tries, each from where `setting` leaves the session. */
static double best_ms(Rig *rig, const char *setting, const char *command)
{
    double best = INFINITY;
    for (int i = 0; i < TRIES; i++) {
        best = fmin(best, elapsed_ms(rig_run(rig, "%s; %s", setting, command)));
    }
    return best;
}

static double restoring_ms(Rig *rig, int revision)
{
    Result result = {0};
    Scenario scenario = {0};
    History *history = journal_history(&rig->session, &result);
    double best = INFINITY;
    for (int i = 0; i < TRIES; i++) {
        const double start_ms = clock_ms();
        assert_ok(history && history_restore(history, revision, &scenario, &result.error),
                  &result.error);
        best = fmin(best, clock_ms() - start_ms);
    }
    scenario_free(&scenario);
    result_free(&result);
    return best;
}

/* Pairs of timings taken side by side, so that both meet the same load. */
typedef struct {
    double own_ms[CHECKOUTS];
    double open_ms[CHECKOUTS];
} Race;

static void print_race(const char *what, Race *race)
{
    double worst = 0;
    for (int i = 0; i < CHECKOUTS; i++) {
        worst = fmax(worst, race->own_ms[i] / race->open_ms[i]);
    }
    printf("  %-14s median %7.3f ms against %7.3f ms; worst ratio %.2f (goal: 2)\n", what,
           percentile(race->own_ms, CHECKOUTS, 50), percentile(race->open_ms, CHECKOUTS, 50),
           worst);
}

static void measure_checkouts(Rig *rig)
{
    Race whole;
    Race data;
    Random random = {2};
    Rig *opener = rig_open(NULL);
    Text open = {0};
    text_format(&open, "open %s", rig_path(rig, "planned.scn"));
    for (int i = 0; i < CHECKOUTS; i++) {
        /* From one step away to thousands, evenly in the logarithm. */
        const int steps = (int)pow(EDITS, random_between(&random, 0, 1));
        const int revision = 2 + random_below(&random, EDITS + 1 - steps);
        char from[32];
        char to[32];
        snprintf(from, sizeof from, "checkout %d", revision + steps);
        snprintf(to, sizeof to, "checkout %d", revision);
        whole.own_ms[i] = best_ms(rig, from, to);
        whole.open_ms[i] = best_ms(opener, "open", open.bytes);
        data.own_ms[i] = restoring_ms(rig, revision);
        data.open_ms[i] = best_ms(opener, "new", "open tests/cases/hts-1000.scn");
    }
    printf("Checking out %d revisions against opening a file, each the best of %d tries\n",
           CHECKOUTS, TRIES);
    print_race("with the model", &whole);
    print_race("data alone", &data);
    puts("  (the first opens the saved plan; the second the case, which has no plan or model)");
    text_free(&open);
    rig_close(opener);
}

static double start_ms(Rig *rig, bool on_disk)
{
    double times_ms[STARTS];
    for (int i = 0; i < STARTS; i++) {
        Result notice = {0};
        rig_stop(rig);
        const JournalOptions options = {on_disk, rig_database(rig), false};
        const double began_ms = clock_ms();
        assert_ok(journal_open(&rig->session, &options, &notice), &notice.error);
        times_ms[i] = clock_ms() - began_ms;
        result_free(&notice);
    }
    return percentile(times_ms, STARTS, 50);
}

int main(void)
{
    Rig *rig = rig_open(NULL);
    assert_true(
        rig_restart(rig, (Startup){"tests/cases/hts-1000.scn", {true, rig_database(rig), false}}));
    rig_run(rig, "plan; save %s", rig_path(rig, "planned.scn"));
    printf("History: %d random moves and demand edits on hts-1000, after 'plan'\n", EDITS);
    measure_edits(rig);
    assert_true(journal_on_disk(&rig->session) && rig_resume(rig));
    struct stat file;
    assert_int_equal(stat(rig_database(rig), &file), 0);
    printf("  the database   %.2f MB (goal: under 30), with %s checkpoints\n",
           (double)file.st_size / 1e6,
           sql_run(rig_database(rig), "SELECT count(*) FROM snapshot WHERE base IS NULL"));
    measure_checkouts(rig);
    printf("Opening that history at the start: %.3f ms; with none: %.3f ms\n", start_ms(rig, true),
           start_ms(rig, false));
    rig_close(rig);
    return 0;
}
