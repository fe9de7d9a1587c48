#include "rate_curve.h"

typedef struct {
    const Model *model;
    double unit_bps;
    double smoothing;
    double scale; /* turns the curve's NSR into the model's */
    double limit;
} Fitting;

static double bin_start(const RateCurve *curve, int bin)
{
    const int32_t bits = curve->lowest_bits + (bin << curve->shift);
    float nsr;
    memcpy(&nsr, &bits, sizeof nsr);
    return nsr;
}

static double sharp_rate(const Fitting *fitting, double nsr)
{
    return nsr > fitting->limit
               ? LOST_RATE
               : model_rate_bps(fitting->model, nsr * fitting->scale) / fitting->unit_bps;
}

/* What the ramp adds to the step that the NSR is on. */
static double ramp(const Fitting *fitting, double nsr)
{
    const Model *model = fitting->model;
    const double sinr_db = -to_db(nsr * fitting->scale);
    const Modcod *step = modcod_best(&model->ladder, sinr_db);
    if (nsr > fitting->limit || !step || step == &model->ladder.steps[model->ladder.count - 1]) {
        return 0;
    }
    const Parameters *parameters = &model->scenario.parameters;
    const double along = (sinr_db - step->esn0_db) / (step[1].esn0_db - step->esn0_db);
    const double rise_bps =
        modcod_rate_bps(parameters, step + 1) - modcod_rate_bps(parameters, step);
    return fitting->smoothing * along * rise_bps / fitting->unit_bps;
}

static CurveBin fit_bin(const Fitting *fitting, double start, double end)
{
    const Modcod *best = modcod_best(&fitting->model->ladder, -to_db(start * fitting->scale));
    const double edge = fmin(best ? from_db(-best->esn0_db) / fitting->scale : end, fitting->limit);
    const double first = sharp_rate(fitting, start) + ramp(fitting, start);
    const double last = sharp_rate(fitting, end) + ramp(fitting, end);
    const double step = (sharp_rate(fitting, start) - sharp_rate(fitting, end)) *
                        (last < 0 ? 1 : 1 - fitting->smoothing);
    const double slope =
        fitting->smoothing > 0 && last >= 0 ? (last + step - first) / (end - start) : 0;
    return (CurveBin){(float)(last - slope * end), (float)slope, (float)edge, (float)step};
}

void rate_curve_init(RateCurve *curve, const Model *model, double unit_bps, double smoothing,
                     double margin)
{
    const double scale = (1 + margin) / (1 - NSR_MARGIN);
    const Fitting fitting = {model, unit_bps, smoothing, scale, model->nsr_limit / scale};
    const double top_nsr = from_db(-model->ladder.steps[model->ladder.count - 1].esn0_db) / scale;
    curve->lowest_bits = float_bits((float)fmin(top_nsr, fitting.limit) / 2);
    curve->shift = 0;
    curve->limit = (float)model_safe_nsr(model);
    /* The first and the last bin are flat, and stand for all beyond them. */
    while ((float_bits((float)fitting.limit) - curve->lowest_bits) >> curve->shift >=
           CURVE_BINS - 1) {
        curve->shift++;
    }
    for (int bin = 0; bin < CURVE_BINS; bin++) {
        curve->bins[bin] = fit_bin(&fitting, bin_start(curve, bin), bin_start(curve, bin + 1));
    }
}
