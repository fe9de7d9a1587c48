#include "beamplan/radio/lobes.h"

#include "beamplan/base/maths.h"
#include "beamplan/base/memory.h"

#include <stdlib.h>

enum { SAMPLES_PER_LOBE = 8, MAX_LOBES = 4096 };

/* Twice the Earth's disc, which leaves room for beams narrower than the antenna's own. */
static const double envelope_span_rad = 0.65;

static bool insert(Lobes *lobes, int at, double angle_rad, double gain_db, Error *error)
{
    CutPoint *peaks = array_grow(lobes->peaks, &lobes->capacity, lobes->count + 1, sizeof *peaks);
    if (!peaks) {
        return FAIL_MEMORY(error);
    }
    lobes->peaks = peaks;
    array_splice(peaks, sizeof *peaks, lobes->count++, at, 0, 1);
    peaks[at] = (CutPoint){to_deg(angle_rad), gain_db};
    return true;
}

/* Golden-section search for the top of a lobe. */
static double summit_rad(const Pattern *pattern, double low_rad, double high_rad)
{
    const double golden = 0.6180339887498949;
    double inner_rad = low_rad + golden * (high_rad - low_rad);
    double inner = pattern_worst_cut(pattern, inner_rad);
    for (int i = 0; i < 16; i++) {
        const double probe_rad = low_rad + high_rad - inner_rad;
        const double probe = pattern_worst_cut(pattern, probe_rad);
        const double loser_rad = probe > inner ? inner_rad : probe_rad;
        if (probe > inner) {
            inner_rad = probe_rad;
            inner = probe;
        }
        *(loser_rad < inner_rad ? &low_rad : &high_rad) = loser_rad;
    }
    return inner_rad;
}

bool lobes_list(const Pattern *pattern, double span_rad, const Job *job, Lobes *lobes, Error *error)
{
    const double step_rad = pattern_lobe_rad(pattern) / SAMPLES_PER_LOBE;
    const int steps = (int)fmin(span_rad / step_rad, MAX_LOBES * SAMPLES_PER_LOBE);
    double before = 1;
    double here = 1;
    bool past_main_lobe = false;
    for (int i = 1; i <= steps; i++) {
        if (i % SAMPLES_PER_LOBE == 0 &&
            !job_continue(job, "finding side lobes", (double)i / steps, error)) {
            return false;
        }
        const double after = pattern_worst_cut(pattern, i * step_rad);
        if (past_main_lobe && here > before && here >= after) {
            const double peak_rad = summit_rad(pattern, (i - 2) * step_rad, i * step_rad);
            const double peak = fmax(here, pattern_worst_cut(pattern, peak_rad));
            if (!insert(lobes, lobes->count, peak_rad, to_db(peak), error)) {
                return false;
            }
        }
        past_main_lobe |= after < 0.25;
        before = here;
        here = after;
    }
    return true;
}

void lobes_free(Lobes *lobes)
{
    free(lobes->peaks);
    *lobes = (Lobes){0};
}

bool lobes_smooth(const Pattern *pattern, double span_rad, const Job *job, Curve *envelope,
                  Error *error)
{
    Lobes lobes = {0};
    bool ok = lobes_list(pattern, span_rad, job, &lobes, error);
    if (ok && lobes.count > 0) {
        const CutPoint first = lobes.peaks[0];
        const double start_rad = pattern_angle_at_rad(pattern, from_db(first.gain_db));
        if (to_deg(start_rad) < first.angle_deg) {
            ok = insert(&lobes, 0, start_rad, first.gain_db, error);
        }
        ok = ok && curve_init(envelope, lobes.peaks, lobes.count, error);
    }
    lobes_free(&lobes);
    return ok;
}

bool pattern_build(Pattern *pattern, const PatternSpec *spec, const Job *job, Error *error)
{
    return pattern_init_bare(pattern, spec, job_vectors(job), error) &&
           (!spec->envelope ||
            lobes_smooth(pattern, envelope_span_rad, job, &pattern->envelope, error));
}
