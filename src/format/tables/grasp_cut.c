#include "beamplan/format/tables/grasp_cut.h"

#include "beamplan/base/maths.h"
#include "beamplan/base/memory.h"

#include <stdlib.h>
#include <string.h>

enum { FIRST_ANGLE, STEP, COUNT, PLANE, BASIS, KIND, COMPONENTS, HEAD_COUNT };

/* ICOMP, which says what the first two components are. */
enum { BASIS_THETA_PHI = 1, BASIS_CIRCULAR, BASIS_CO_CROSS };
enum { KIND_POLAR = 1 };

typedef struct {
    const char *at; /* the start of a line */
    int line;
    double planes_deg[MAX_PATTERN_CUTS];
    int cuts;
    /* As either component is the co-polar one: which it is shows only at the peak. */
    PatternSample *samples[2];
    int capacities[2];
    double peaks_db[2];
    int count;
    Error *error;
} GraspReader;

static const char *next_line(const char *at)
{
    at = strchrnul(at, '\n');
    return at + (*at != '\0');
}

/* How many numbers the line holds, if no more than `most`; otherwise, or if it holds more, -1. */
static int read_numbers(const char *at, double *values, int most)
{
    int count = 0;
    for (char *end; *(at += strspn(at, " \t")) && *at != '\n'; at = end, count++) {
        if (count == most) {
            return -1;
        }
        values[count] = strtod(at, &end);
        /* Fortran drops the E to make room for a third digit: 0.1234-100. */
        if (end > at && *end && strchr("+-", *end) && strspn(end + 1, "0123456789") == 3) {
            values[count] *= pow(10, (double)strtol(end, &end, 10));
        }
        if (end == at || !isfinite(values[count]) || !strchr(" \t\n", *end)) {
            return -1;
        }
    }
    return count;
}

static bool read_head(const char *line, double head[HEAD_COUNT])
{
    return read_numbers(line, head, HEAD_COUNT) == HEAD_COUNT && head[COUNT] >= 1 &&
           head[COUNT] == floor(head[COUNT]) && head[BASIS] == floor(head[BASIS]) &&
           (head[KIND] == 1 || head[KIND] == 2) && (head[COMPONENTS] == 2 || head[COMPONENTS] == 3);
}

bool grasp_recognise(const char *text)
{
    double head[HEAD_COUNT];
    const char *second = next_line(text);
    return read_head(second, head) &&
           read_numbers(next_line(second), head, HEAD_COUNT) != HEAD_COUNT;
}

static void advance(GraspReader *reader)
{
    reader->at = next_line(reader->at);
    reader->line++;
}

static bool check_head(GraspReader *reader, const double head[HEAD_COUNT])
{
    const double last_deg = head[FIRST_ANGLE] + (head[COUNT] - 1) * head[STEP];
    if (head[KIND] != KIND_POLAR) {
        return FAIL(reader->error, "the cut is conical; write polar cuts, which cross the axis");
    }
    if (fabs(head[BASIS]) < BASIS_THETA_PHI || fabs(head[BASIS]) > BASIS_CO_CROSS) {
        return FAIL(reader->error,
                    "the polarisation has the code %g; write it as linear, circular or theta_phi",
                    head[BASIS]);
    }
    if (fmin(head[FIRST_ANGLE], last_deg) < -180.001 ||
        fmax(head[FIRST_ANGLE], last_deg) > 360.001) {
        return FAIL(reader->error, "the angles run from %g to %g deg; keep them within -180 to 360",
                    head[FIRST_ANGLE], last_deg);
    }
    if (reader->cuts == MAX_PATTERN_CUTS || reader->count + head[COUNT] > MAX_PATTERN_SAMPLES) {
        return FAIL(reader->error, "a pattern may have at most %d cuts, with %d points in all",
                    MAX_PATTERN_CUTS, MAX_PATTERN_SAMPLES);
    }
    for (int cut = 0; cut < reader->cuts; cut++) {
        if (reader->planes_deg[cut] == head[PLANE]) {
            return FAIL(reader->error,
                        "the plane at %g deg comes again, as for another frequency or beam; delete "
                        "the file's lines from %d on, or keep another set",
                        head[PLANE], reader->line - 1);
        }
    }
    reader->planes_deg[reader->cuts++] = head[PLANE];
    return true;
}

static bool add_point(GraspReader *reader, const double head[HEAD_COUNT], int index)
{
    double field[6];
    const int wanted = 2 * (int)head[COMPONENTS];
    if (read_numbers(reader->at, field, COUNT_OF(field)) != wanted) {
        return *reader->at ? FAIL(reader->error, "a line of %d numbers should be here", wanted)
                           : FAIL(reader->error, "the file ends after %d of the cut's %.0f points",
                                  index, head[COUNT]);
    }
    const double angle_deg = round((head[FIRST_ANGLE] + index * head[STEP]) * 1e7) / 1e7;
    const double sizes[2] = {hypot(field[0], field[1]), hypot(field[2], field[3])};
    for (int i = 0; i < 2; i++) {
        /* Along theta and phi, the co-polar field passes from one to the other with the plane. */
        const double size =
            fabs(head[BASIS]) == BASIS_THETA_PHI ? hypot(sizes[0], sizes[1]) : sizes[i];
        const double gain_db = size > 1e-20 ? 2 * to_db(size) : -INFINITY;
        PatternSample *samples = array_grow(reader->samples[i], &reader->capacities[i],
                                            reader->count + 1, sizeof *samples);
        if (!samples) {
            return FAIL_MEMORY(reader->error);
        }
        reader->samples[i] = samples;
        samples[reader->count] = (PatternSample){reader->cuts, reader->line, {angle_deg, gain_db}};
        reader->peaks_db[i] = fmax(reader->peaks_db[i], gain_db);
    }
    reader->count++;
    return true;
}

static bool read_cut(GraspReader *reader)
{
    double head[HEAD_COUNT];
    advance(reader);
    if (!read_head(reader->at, head)) {
        return FAIL(reader->error,
                    "a cut's first angle, step, count, plane and three codes should be here");
    }
    bool ok = check_head(reader, head);
    for (int i = 0; ok && i < (int)head[COUNT]; i++) {
        advance(reader);
        ok = add_point(reader, head, i);
    }
    if (ok) {
        advance(reader);
    }
    return ok;
}

bool grasp_import(const char *name, const char *text, Scenario *scenario, PatternFacts *facts,
                  Error *error)
{
    GraspReader reader = {
        .at = text, .line = 1, .peaks_db = {-INFINITY, -INFINITY}, .error = error};
    bool ok = true;
    while (ok && reader.at[strspn(reader.at, " \t\n")]) {
        ok = read_cut(&reader);
    }
    const int line = ok ? 1 : reader.line;
    ok = ok && pattern_cuts_adopt(name, reader.samples[reader.peaks_db[1] > reader.peaks_db[0]],
                                  reader.count, scenario, facts, error);
    if (!ok) {
        error_locate(error, name, line);
    }
    free(reader.samples[0]);
    free(reader.samples[1]);
    return ok;
}
