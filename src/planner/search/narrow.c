#include "narrow.h"

#include "beamplan/base/memory.h"
#include "beamplan/planner/repair/evict.h"
#include "beamplan/planner/span/packing.h"
#include "relay.h"

#include <stdlib.h>

enum {
    PASSES_AT_ONCE = 4, /* fixed, so that the plan does not depend on the threads */
    FIRST_BREADTH = 2,
    WIDEST_BREADTH = 1024,
    LEAST_BATCHES = 12,    /* the breadth doubles until the work allows only about this many */
    PASS_WORK = 10000,     /* besides its own count, so that passes which fail at once still end */
    MOST_IDLE_PASSES = 64, /* in a row that had room for every partial plan, and still found none */
    MOST_OFFSETS = 8,
    MOST_SQUEEZES = 40,
};

/* Where a pass draws its settings: anywhere in a range, or within a step of the last success. The
 * sharpness is in octaves. */
static const struct {
    double low, high, step;
} sharpness = {1, 6.5, 0.5}, pace = {0.8, 1.05, 0.05};

/* Shares of the work. Packing sees only pairs of beams coming, so it gets less where interference
 * adds up. The last is too little to be worth another squeeze. */
static const double packing_share = 0.95;
static const double packing_share_with_sums = 0.3;
static const double completing_share = 0.7;
static const double negligible_share = 0.02;

typedef struct {
    Packing passes[PASSES_AT_ONCE];
    bool ok[PASSES_AT_ONCE];
    Relay relay;
} Batch;

static int wanted_carriers(const Annealer *annealer)
{
    int wanted = 0;
    for (int beam = 0; beam < annealer->model->scenario.beam_count; beam++) {
        wanted += annealer->model->demand[beam];
    }
    return wanted;
}

static bool is_complete(const Annealer *annealer)
{
    return annealer->incumbent->figures.served >= wanted_carriers(annealer);
}

/* The widest span that would be better than the incumbent's. */
static int span_to_beat(const Annealer *annealer)
{
    const Figures *best = &annealer->incumbent->figures;
    return is_complete(annealer) ? best->span - 1
                                 : annealer->model->scenario.parameters.band.channels - 1;
}

static ChannelRange range_of(const Scenario *scenario, Mark mark)
{
    const int frequencies = scenario->parameters.band.channels;
    ChannelRange range = {frequencies, -1};
    for (int beam = 0; beam < scenario->beam_count; beam++) {
        FOR_EACH_BIT (channel, scenario_marks(scenario, beam, mark), scenario->words) {
            range = (ChannelRange){int_min(range.first, channel % frequencies),
                                   int_max(range.last, channel % frequencies)};
        }
    }
    return range;
}

/* Where a plan of this span may start. The lowest channels have the least noise, so only pins and
 * bans make another place worth trying. Empty if the pins are farther apart. */
static ChannelRange starts_of(const Scenario *scenario, int span)
{
    const ChannelRange pins = range_of(scenario, MARK_PINNED);
    return (ChannelRange){
        int_max(pins.last - span, 0),
        int_min(pins.last >= 0 ? pins.first : range_of(scenario, MARK_BANNED).last + 1,
                scenario->parameters.band.channels - 1 - span)};
}

static void run_pass(void *context, int index, int worker)
{
    Batch *batch = context;
    const Job alone = relay_job(&batch->relay, worker);
    batch->ok[index] = packing_run(&batch->passes[index], &alone);
}

static bool offer_packing(Annealer *annealer, const Packing *packing, Error *error)
{
    Model *model = annealer->model;
    Figures figures;
    if (!model_clear_plan(model, &annealer->steady, error)) {
        return false;
    }
    for (int channel = packing->first; channel <= packing->first + packing->span; channel++) {
        for (BeamSet rest = packing->holders[channel]; rest; rest &= rest - 1) {
            if (!model_holds(model, __builtin_ctzll(rest), channel)) {
                model_add(model, __builtin_ctzll(rest), channel);
            }
        }
    }
    return incumbent_offer(annealer->incumbent, model, &figures, error);
}

/* No one setting suits every problem, so each pass draws its own: half of them anywhere, and half
 * near the last that succeeded, which `common` remembers. */
static void draw_settings(Packing *pass, bool near, ChannelRange starts, Random *random)
{
    if (near && pass->sharpness > 0) {
        pass->sharpness *= exp2(random_between(random, -sharpness.step, sharpness.step));
        pass->pace += random_between(random, -pace.step, pace.step);
    } else {
        pass->sharpness = exp2(random_between(random, sharpness.low, sharpness.high));
        pass->pace = random_between(random, pace.low, pace.high);
        if (starts.last > starts.first) {
            pass->first = starts.first + random_below(random, starts.last - starts.first + 1);
        }
    }
    pass->seed = random_bits(random);
}

static bool run_batch(Annealer *annealer, Packing *common, ChannelRange starts, int *idle_passes,
                      Error *error)
{
    const int channels = annealer->model->field.channels;
    Batch batch = {.relay = {.job = annealer->job,
                             .stage = "searching",
                             .fraction = annealer_progress(annealer)}};
    for (int i = 0; i < PASSES_AT_ONCE; i++) {
        batch.passes[i] = *common;
        batch.passes[i].holders = &common->holders[i * channels];
        draw_settings(&batch.passes[i], i % 2 == 1, starts, &annealer->random);
    }
    bool ok = job_for_each(&annealer->steady, "", PASSES_AT_ONCE, run_pass, &batch, error);
    for (int i = 0; ok && i < PASSES_AT_ONCE; i++) {
        const Packing *pass = &batch.passes[i];
        ok = batch.ok[i] || FAIL_MEMORY(error);
        *idle_passes = pass->crowded || pass->span >= 0 ? 0 : *idle_passes + 1;
        if (ok && pass->span >= 0 && pass->span <= span_to_beat(annealer)) {
            common->sharpness = pass->sharpness;
            common->pace = pass->pace;
            common->first = pass->first;
            ok = offer_packing(annealer, pass, error);
        }
        annealer_spend(annealer, pass->work + PASS_WORK);
    }
    return ok;
}

static bool pack(Annealer *annealer, const SpanBounds *span_bounds, double work, Error *error)
{
    const double end = annealer->work_done + work;
    const Scenario *scenario = &annealer->model->scenario;
    const ChannelRange pins = range_of(scenario, MARK_PINNED);
    const ChannelRange starts =
        starts_of(scenario, int_max(span_bounds->items[0].span, pins.last - pins.first));
    Packing common = {
        .model = annealer->model,
        .conflicts = annealer->context.conflicts,
        .span_bounds = span_bounds,
        .holders = NEW_ARRAY(BeamSet, PASSES_AT_ONCE * annealer->model->field.channels),
        .breadth = FIRST_BREADTH,
        .first = starts.first,
    };
    bool ok = common.holders || FAIL_MEMORY(error);
    int idle_passes = 0;
    while (ok && !annealer->interrupted && annealer->work_done < end &&
           idle_passes < MOST_IDLE_PASSES &&
           (common.widest_span = span_to_beat(annealer)) >= span_bounds->items[0].span) {
        const double before = annealer->work_done;
        ok = run_batch(annealer, &common, starts, &idle_passes, error);
        if (annealer->work_done - before < work / LEAST_BATCHES &&
            common.breadth < WIDEST_BREADTH) {
            common.breadth *= 2;
        }
    }
    free(common.holders);
    return ok;
}

/* Drops what lies outside `range` from the best plan, and anneals until it is all served again. */
static bool squeeze(Annealer *annealer, ChannelRange range, double work, Error *error)
{
    Model *model = annealer->model;
    const Scenario *scenario = &model->scenario;
    if (!model_sync(model, &annealer->incumbent->plan, &annealer->steady, error)) {
        return false;
    }
    for (int beam = 0; beam < scenario->beam_count; beam++) {
        FOR_EACH_CARRIER (channel, scenario, beam) {
            const int frequency = channel % scenario->parameters.band.channels;
            if ((frequency < range.first || frequency > range.last) &&
                !model_pinned(model, beam, channel) &&
                (!annealer->context.movable || annealer->context.movable[beam])) {
                model_remove(model, beam, channel);
            }
        }
    }
    evict_faults(model, annealer->fixed); /* a block may have been cut from its pin */
    annealer_confine(annealer, range);
    return annealer_run(annealer, schedule_for_carriers(work, wanted_carriers(annealer)), error);
}

static bool try_span(Annealer *annealer, int span, double work, Error *error)
{
    const ChannelRange starts = starts_of(&annealer->incumbent->plan, span);
    const int offsets = int_min(starts.last - starts.first + 1, MOST_OFFSETS);
    bool ok = true;
    for (int i = 0; ok && i < offsets && span_to_beat(annealer) >= span; i++) {
        const int first = starts.first + (starts.last - starts.first) * i / int_max(offsets - 1, 1);
        ok = squeeze(annealer, (ChannelRange){first, first + span}, work / offsets, error);
    }
    return ok;
}

/* Halves the interval in which the best span lies, and tries harder as it closes. */
static bool descend(Annealer *annealer, int least_span, double work, Error *error)
{
    const double end = annealer->work_done + work;
    bool ok = true;
    for (int failed = least_span - 1, tries = 0;
         ok && !annealer->interrupted && tries < MOST_SQUEEZES; tries++) {
        const int widest = span_to_beat(annealer);
        const int span = int_min(widest, (int_min(failed, widest) + widest + 2) / 2);
        const double left = end - annealer->work_done;
        if (widest < least_span || left <= negligible_share * work) {
            break;
        }
        ok = try_span(annealer, span, left / (2 + log2(widest - span + 1)), error);
        failed = span_to_beat(annealer) >= span ? span : failed;
    }
    return ok;
}

bool narrow_plan(Annealer *annealer, const SpanBounds *span_bounds, double work, Error *error)
{
    const double end = annealer->work_done + work;
    const ChannelRange band = {0, annealer->model->scenario.parameters.band.channels - 1};
    if (span_bounds->count == 0) {
        return true;
    }
    const double share =
        coupling_is_silent(&annealer->model->coupling) ? packing_share : packing_share_with_sums;
    if (!annealer->context.movable && packing_applies(annealer->model) &&
        !pack(annealer, span_bounds, share * work, error)) {
        return false;
    }

    if (!is_complete(annealer) &&
        !squeeze(annealer, band, completing_share * (end - annealer->work_done), error)) {
        return false;
    }
    return !is_complete(annealer) ||
           descend(annealer, span_bounds->items[0].span, end - annealer->work_done, error);
}
