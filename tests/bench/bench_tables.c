/* What large files cost, against the bare cost of turning their text into numbers. */
#include "support/rig.h"

#include "beamplan/base/random.h"

#include <stdio.h>
#include <stdlib.h>

enum { TERMINALS = 1000000, REPEATS = 3 };

static void make_terminals(Text *text)
{
    Random random = {1};
    text_add(text, "lat,lon,mbps\n");
    for (int i = 0; i < TERMINALS; i++) {
        const double lat_deg = random_between(&random, -30, 30);
        const double lon_deg = random_between(&random, -30, 30);
        text_format(text, "%.5f,%.5f,%d\n", lat_deg, lon_deg, 1 + random_below(&random, 50));
    }
}

static double bare_parse_ms(const Text *text)
{
    double best_ms = INFINITY;
    for (int repeat = 0; repeat < REPEATS; repeat++) {
        const double start_ms = clock_ms();
        double sum = 0;
        for (char *at = text->bytes; *at; at++) {
            sum += strtod(at, &at);
        }
        best_ms = sum > 0 ? fmin(best_ms, clock_ms() - start_ms) : NAN;
    }
    return best_ms;
}

static double time_ms(Rig *rig, const char *command, const char *file)
{
    double best_ms = INFINITY;
    for (int repeat = 0; repeat < REPEATS; repeat++) {
        best_ms = fmin(
            best_ms, number_of(rig_run(rig, "%s %s", command, rig_path(rig, file)), "elapsed_ms"));
    }
    return best_ms;
}

/* A square of beams, `side` a side, over the terminals. */
static void make_beams(Rig *rig, int side)
{
    Text text = {0};
    text_add(&text, "beam,lat,lon\n");
    for (int row = 0; row < side; row++) {
        for (int column = 0; column < side; column++) {
            text_format(&text, "%d-%d,%f,%f\n", row, column, 60.0 * (row + 0.5) / side - 30,
                        60.0 * (column + 0.5) / side - 30);
        }
    }
    rig_run(rig, "new; set beam.width %f; import beams %s", 15.0 / side,
            rig_write(rig, "beams.csv", text_string(&text)));
    text_free(&text);
}

static void report(const char *what, double ms, double bare_ms)
{
    printf("  %-32s %7.0f ms %6.1f x\n", what, ms, ms / bare_ms);
}

int main(void)
{
    Rig *rig = rig_open(NULL);
    Text text = {0};
    make_terminals(&text);
    rig_write(rig, "users.csv", text_string(&text));
    const double bare_ms = bare_parse_ms(&text);
    printf("Tables: %d random terminals, no plan, history in memory; the best of %d runs.\n",
           TERMINALS, REPEATS);
    report("strtod over the file", bare_ms, bare_ms);
    make_beams(rig, 8);
    const double few_ms = time_ms(rig, "import users", "users.csv");
    report("import users, 64 beams", few_ms, bare_ms);
    make_beams(rig, 64);
    const double many_ms = time_ms(rig, "import users", "users.csv");
    report("import users, 4096 beams", many_ms, bare_ms);
    report("export users", time_ms(rig, "export users", "out.csv"), bare_ms);
    report("save", time_ms(rig, "save", "out.scn"), bare_ms);
    report("open", time_ms(rig, "open", "out.scn"), bare_ms);
    printf("  64 times the beams take %.2f times as long to import into.\n", many_ms / few_ms);
    text_free(&text);
    rig_close(rig);
    return 0;
}
