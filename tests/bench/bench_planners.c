/* The planners side by side, and against the same problem as an integer programme under CBC. */
#include "support/networks.h"

#include "beamplan/planner/bound/cliques.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

/* CBC needs some gigabytes beyond this. */
static const double most_coefficients = 2e7;

/* CBC looks at its clock only now and then; it is stopped at this many times its limit. */
static const double patience = 6;

/* If the beam holds the channel, its NSR is within the limit; otherwise the row is slack. */
static void write_sinr_rows(FILE *file, const Model *model, int beam, int channel)
{
    const int beams = model->scenario.beam_count;
    for (int layer = 0; !coupling_is_silent(&model->coupling) && layer < model->field.layers;
         layer++) {
        double all = 0;
        for (int source = 0; source < beams; source++) {
            const double coupling = coupling_between(&model->coupling, beam, source, layer);
            all += coupling;
            if (source != beam) {
                fprintf(file, " + %.8g x%d_%d\n", coupling, source, channel);
            }
        }
        const double room = model_safe_nsr(model) - model_layer_noise(model, beam, channel, layer);
        fprintf(file, " %+.8g x%d_%d <= %.8g\n", all - room, beam, channel, all);
    }
}

static void write_rows(FILE *file, const Model *model, const Cliques *cliques)
{
    const int channels = model->field.channels;
    for (int beam = 0; beam < model->scenario.beam_count; beam++) {
        for (int channel = 0; channel < channels; channel++) {
            fprintf(file, " + x%d_%d\n", beam, channel);
        }
        fprintf(file, " <= %d\n", model->demand[beam]);
        for (int channel = 0; channel < channels; channel++) {
            for (int near = channel;
                 near < int_min(channel + model->scenario.parameters.plan.guard, channels);
                 near++) {
                fprintf(file, " + x%d_%d", beam, near);
            }
            fprintf(file, " <= 1\n");
            write_sinr_rows(file, model, beam, channel);
        }
    }
    for (int i = 0; i < cliques->count * channels; i++) {
        for (int k = 0; k < clique_size(cliques, i / channels); k++) {
            fprintf(file, " + x%d_%d", clique_members(cliques, i / channels)[k], i % channels);
        }
        fprintf(file, " <= 1\n");
    }
}

/* For one polarisation, and spacing rules of one channel. */
static void write_programme(const char *path, const Model *model)
{
    const int channels = model->field.channels;
    Conflicts conflicts;
    Cliques cliques = {0};
    Error error;
    FILE *file = fopen(path, "w");
    assert_non_null(file);
    assert_ok(conflicts_find(&conflicts, model, &(Job){0}, &error) &&
                  cliques_find(&cliques, model, &conflicts, 1, &(Job){0}, &error),
              &error);
    fprintf(file, "Maximize\n");
    for (int i = 0; i < model->scenario.beam_count * channels; i++) {
        fprintf(file, " + x%d_%d\n", i / channels, i % channels);
    }
    fprintf(file, "Subject To\n");
    write_rows(file, model, &cliques);
    fprintf(file, "Binary\n");
    for (int i = 0; i < model->scenario.beam_count * channels; i++) {
        fprintf(file, " x%d_%d\n", i / channels, i % channels);
    }
    fprintf(file, "End\n");
    fclose(file);
    cliques_free(&cliques);
    conflicts_free(&conflicts);
}

static void run_cbc(const char *folder, double limit_s)
{
    fflush(stdout);
    const pid_t child = fork();
    if (child == 0) {
        alarm((unsigned)ceil(patience * limit_s));
        if (chdir(folder) == 0 &&
            dup2(open("cbc.log", O_WRONLY | O_CREAT, 0600), STDOUT_FILENO) >= 0) {
            execlp("cbc", "cbc", "problem.lp", "threads", "2", "timeMode", "elapsed", "seconds",
                   number_text(limit_s).text, "solve", "solution", "plan.txt", (char *)NULL);
        }
        _exit(127);
    }
    int status = 0;
    waitpid(child, &status, 0);
    if (WIFEXITED(status) && WEXITSTATUS(status) == 127) {
        fail_msg("cbc is not installed; 'make deps-dev' installs it");
    }
}

/* False unless CBC left a whole-number solution. */
static bool read_solution(const char *path, Text *plan)
{
    char line[256] = "";
    FILE *file = fopen(path, "r");
    const bool found = file && fgets(line, sizeof line, file) &&
                       !strstr(line, "no integer solution") && !strstr(line, "nfeasible");
    text_add(plan, "beam,channel\n");
    for (char *at; found && fgets(line, sizeof line, file) && (at = strchr(line, 'x'));) {
        const long beam = strtol(at + 1, &at, 10);
        const long channel = strtol(at + 1, &at, 10);
        if (strtod(at, NULL) > 0.5) {
            text_format(plan, "%ld,%ld\n", beam, channel);
        }
    }
    if (file) {
        fclose(file);
    }
    return found;
}

static void report(Rig *rig, const char *label, double elapsed_ms)
{
    const json_t *verified = assert_valid(rig);
    printf("  %-24s %7d %14s %9.0f\n", label, integer_of(verified, "served"),
           si_text(number_of(verified, "rate_bps"), 5, "bit/s").text, elapsed_ms);
}

static void compare_with_cbc(Rig *rig, double best_ms)
{
    const Model *model = model_of(rig);
    const double limit_s = fmax(ceil(best_ms / 1000), 1);
    const double coefficients =
        square(model->scenario.beam_count) * model->field.channels * model->field.layers;
    if (coefficients > most_coefficients) {
        printf("  CBC                      not run: %.0f million coefficients\n",
               coefficients / 1e6);
        return;
    }
    Text plan = {0};
    write_programme(rig_path(rig, "problem.lp"), model);
    const double start_ms = clock_ms();
    run_cbc(rig->folder, limit_s);
    const double elapsed_ms = clock_ms() - start_ms;
    if (read_solution(rig_path(rig, "plan.txt"), &plan)) {
        rig_run(rig, "import plan %s", rig_write(rig, "plan.csv", text_string(&plan)));
        report(rig, "CBC", elapsed_ms);
    } else {
        printf("  CBC                      no plan with a limit of %.0f s, after %.0f s\n", limit_s,
               elapsed_ms / 1000);
    }
    text_free(&plan);
}

static double run(Rig *rig, const char *label, const char *method, Job job)
{
    rig->session.job = job;
    model_free(&rig->session.model);
    const double elapsed_ms = number_of(rig_run(rig, "plan %s", method), "elapsed_ms");
    report(rig, label, elapsed_ms);
    return elapsed_ms;
}

int main(void)
{
    static const char *const cases[] = {"thesis-40", "thesis-load", "mss-253", "hts-1000",
                                        "hts-4000"};
    printf("Planners, the building of the coupling included. CBC maximises carriers on two "
           "threads, with\n"
           "the time that best took, rounded up to a second. Every plan is verified.\n");
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Rig *rig = rig_open(NULL);
        const Job both = {.threads = 2};
        rig_run(rig, "open tests/cases/%s.scn", cases[i]);
        printf("%-25s carriers           rate  time, ms\n", cases[i]);
        run(rig, "regular", "regular", both);
        run(rig, "E2", "E2", both);
        const double best_ms = run(rig, "best", "best", both);
        const double plain_ms =
            run(rig, "best, 1 thread, plain", "best", (Job){.threads = 1, .plain = true});
        printf("  Threads and vectors make best %.1f times as fast.\n", plain_ms / best_ms);
        compare_with_cbc(rig, best_ms);
        rig_close(rig);
    }
    return 0;
}
