#include "patch.h"

#include "beamplan/base/memory.h"
#include "beamplan/model/rules.h"

#include <float.h>
#include <stdlib.h>

enum { NO_MEMBER = -1 };

bool patch_init(Patch *patch, const Model *model, Error *error)
{
    const int beams = model->scenario.beam_count;
    const int size = int_min(beams, MOST_MEMBERS);
    const int channels = model->field.channels;
    const int set_words = MOST_TILE_BEAMS * model->scenario.words;
    const int movers = int_min(beams, MOST_TILE_BEAMS);
    patch->parameters = model->scenario.parameters;
    patch->size = size;
    patch->words = model->scenario.words;
    patch->vector_block = NEW_ARRAY(Floats, (movers + channels + 3) * size + 1);
    patch->rates = NEW_ARRAY(float, channels *size);
    patch->holders = NEW_ARRAY(MemberSet, channels);
    patch->held = NEW_ARRAY(BitWord, 4 * set_words + channels);
    patch->nearest = NEW_ARRAY(RankedBeam, beams);
    patch->member_of = NEW_ARRAY(int, beams);
    if (!patch->vector_block || !patch->rates || !patch->holders || !patch->held ||
        !patch->nearest || !patch->member_of) {
        return FAIL_MEMORY(error);
    }
    /* Aligned, so that no vector straddles two cache lines. */
    patch->couplings =
        (Floats *)((char *)patch->vector_block + -(uintptr_t)patch->vector_block % sizeof(Floats));
    patch->sums = patch->couplings + movers * size;
    patch->sensitivities = patch->sums + channels * size;
    patch->own_twins = patch->sensitivities + size;
    patch->open = patch->held + set_words;
    patch->locked = patch->open + set_words;
    patch->started = patch->locked + set_words;
    patch->flipped = patch->started + set_words;
    for (int steps = -MOST_TRIM_STEPS; steps <= MOST_TRIM_STEPS; steps++) {
        patch->trim_factors[MOST_TRIM_STEPS + steps] = from_db(steps * TRIM_STEP_DB);
    }

    for (int layer = 0; layer < FLOAT_LANES; layer++) {
        patch->trimmed_layers[layer] = model_is_trimmed(model, layer) ? 1 : 0;
    }
    return true;
}

void patch_free(Patch *patch)
{
    free(patch->vector_block);
    free(patch->rates);
    free(patch->holders);
    free(patch->held);
    free(patch->nearest);
    free(patch->member_of);
}

static Direction axis_of(const Model *model, int beam)
{
    return model->payload.cells[beam].points[CELL_CENTRE];
}

/* The tile, and then the beams nearest to any of its own. */
static void choose_members(Patch *patch, const Model *model, const Tile *tile)
{
    const int beams = model->scenario.beam_count;
    Direction axes[MOST_TILE_BEAMS];
    for (int beam = 0; beam < beams; beam++) {
        patch->member_of[beam] = NO_MEMBER;
    }
    for (int i = 0; i < tile->count; i++) {
        patch->beams[i] = tile->beams[i];
        patch->member_of[tile->beams[i]] = i;
        axes[i] = axis_of(model, tile->beams[i]);
    }
    int others = 0;
    for (int beam = 0; beam < beams; beam++) {
        const Direction axis = axis_of(model, beam);
        double nearest = INFINITY;
        for (int i = 0; beams > patch->size && i < tile->count; i++) {
            const double apart = square(axis.u - axes[i].u) + square(axis.v - axes[i].v);
            nearest = apart < nearest ? apart : nearest;
        }
        if (patch->member_of[beam] == NO_MEMBER) {
            patch->nearest[others++] = (RankedBeam){beam, nearest};
        }
    }
    ranked_beams_sort(patch->nearest, others);
    for (int member = tile->count; member < patch->size; member++) {
        patch->beams[member] = patch->nearest[member - tile->count].beam;
    }
    patch->tile_size = tile->count;
}

static void load_account(Patch *patch, int member, double offered)
{
    const Terms *terms = patch->terms;
    const Scenario *scenario = &terms->model->scenario;
    const int beam = patch->beams[member];
    const Demand *demand = &terms->model->asked[beam];
    const float useful = (float)fmin(demand->useful_bps / terms->unit_bps, FLT_MAX);
    const float softness = float_min(terms->softness, useful / 2);
    Account *account = &patch->accounts[member];
    *account = (Account){
        .offered = offered,
        .priority =
            (float)(beam_value(&scenario->beams[beam], BEAM_PRIORITY) / terms->mean_priority),
        .useful = useful,
        .floor = (float)(scenario->parameters.plan.floor * demand->asked_bps / terms->unit_bps),
        .softness = softness,
        .curvature = softness > 0 ? 1 / (4 * softness) : 0,
    };
    account->worth = account_worth(account, terms->floor_worth, (float)offered);
}

/* Its NSR on every channel where it might come to hold a carrier, and the rates of those held. */
static void load_member(Patch *patch, int member)
{
    const Model *model = patch->terms->model;
    const Parameters *parameters = &model->scenario.parameters;
    const int beam = patch->beams[member];
    Floats own = {0};
    double offered = 0;
    for (int layer = 0; layer < model->field.layers; layer++) {
        own[layer] =
            (float)(model->cross_polar * coupling_across(&model->coupling, beam, beam, layer));
    }
    patch->own_twins[2 * member + 1] = own;
    patch->sensitivities[member] = (Floats){0} + 1;
    for (int channel = 0; channel < model->field.channels; channel++) {
        const int at = channel * patch->size + member;
        const int twin = channel_twin(parameters, channel);
        const bool held = model_holds(model, beam, channel);
        Floats nsr = {0};
        for (int layer = 0; (held || member < patch->tile_size) && layer < model->field.layers;
             layer++) {
            nsr[layer] = (float)model_layer_nsr(model, beam, channel, layer);
        }
        patch->rates[at] = held ? rate_curve_at(&patch->terms->rates, floats_peak(&nsr)) : 0;
        patch->sums[at] = nsr - (float)(twin >= 0 && model_holds(model, beam, twin)) * own;
        bits_put(patch->holders[channel].words, member, held);
        offered += patch->rates[at];
    }
    load_account(patch, member, offered);
}

/* `scales` are the members' NSRs, against which a coupling is faint or not. */
static void load_couplings(Patch *patch, int source, const float *scales)
{
    const Model *model = patch->terms->model;
    const bool dual = model->scenario.parameters.band.polarisations == 2;
    Mover *mover = &patch->movers[source];
    for (int victim = 0; victim < patch->size; victim++) {
        Floats coupling = {0};
        for (int layer = 0; layer < model->field.layers; layer++) {
            coupling[layer] = (float)coupling_between(&model->coupling, patch->beams[victim],
                                                      patch->beams[source], layer);
        }
        const float peak =
            floats_peak(victim == source ? &patch->own_twins[2 * source + 1] : &coupling);
        const float least = patch->terms->faint * scales[victim];
        const float across = victim == source ? peak : peak * (float)model->cross_polar;
        patch->couplings[source * patch->size + victim] = (float)(peak > least) * coupling;
        bits_put(mover->reach[CO_POLAR].words, victim, victim == source || peak > least);
        bits_put(mover->reach[CROSS_POLAR].words, victim, dual && across > least);
    }
}

/* Lists the rivals within the tile, and closes the channels that the others' carriers forbid. */
static void load_rivals(Patch *patch, int index)
{
    const Model *model = patch->terms->model;
    const NeighbourList *list = &model->neighbours.lists[patch->beams[index]];
    Mover *mover = &patch->movers[index];
    for (int i = 0; i < list->count; i++) {
        const Neighbour rival = list->items[i];
        if (patch->member_of[rival.beam] != NO_MEMBER) {
            bits_put(&mover->rival_set, patch->member_of[rival.beam], true);
            mover->rivals[mover->rival_count++] =
                (Neighbour){patch->member_of[rival.beam], rival.separation};
            continue;
        }
        FOR_EACH_CARRIER (channel, &model->scenario, rival.beam) {
            const ChannelRange near =
                channels_within(&model->scenario.parameters, channel, rival.separation);
            for (int closed = near.first; closed <= near.last; closed++) {
                bits_put(patch_set(patch, patch->open, index), closed, false);
            }
        }
    }
}

static void load_mover(Patch *patch, int index)
{
    const Terms *terms = patch->terms;
    const Model *model = terms->model;
    const Scenario *scenario = &model->scenario;
    const Scenario *start = terms->start ? terms->start : scenario;
    const int beam = patch->beams[index];
    const int trim = trim_steps(beam_value(&scenario->beams[beam], BEAM_TRIM));
    const TrimRange range = scenario->parameters.plan.trim;
    const bool trims = !scenario_has_pin(scenario, beam) && model_carrier_w(model, beam) > 0 &&
                       !(terms->keeps_trim && terms->keeps_trim[beam]);
    Mover *mover = &patch->movers[index];
    *mover = (Mover){
        .now = {scenario_carriers(scenario, beam), rules_count_blocks(scenario, beam), trim, 0},
        .most_carriers = model->asked[beam].useful_bps > 0 ? model->demand[beam] : 0,
        .lowest_trim = trims ? trim_steps(range.low_db) : trim,
        .highest_trim = trims ? trim_steps(range.high_db) : trim,
        .loaded_trim = trim,
        .tolled = !(terms->toll_free && terms->toll_free[beam]),
        .start_trim = trim_steps(beam_value(&start->beams[beam], BEAM_TRIM)),
        .loaded_carrier_w = model_carrier_w(model, beam),
        .lone_rate = rate_curve_at(&terms->rates, (float)model_lone_nsr(model, beam, 0)),
    };
    for (int word = 0; word < patch->words; word++) {
        const BitWord held = scenario_marks(scenario, beam, MARK_HELD)[word];
        const BitWord started = scenario_marks(start, beam, MARK_HELD)[word];
        const int channels = int_min(model->field.channels - word * WORD_BITS, WORD_BITS);
        patch_set(patch, patch->held, index)[word] = held;
        patch_set(patch, patch->started, index)[word] = started;
        patch_set(patch, patch->locked, index)[word] =
            scenario_marks(scenario, beam, MARK_PINNED)[word] |
            (terms->keeps_manual ? scenario_marks(scenario, beam, MARK_MANUAL)[word] : 0);
        patch_set(patch, patch->open, index)[word] =
            ~scenario_marks(scenario, beam, MARK_BANNED)[word] &
            ~(BitWord)0 >> (WORD_BITS - channels);
        mover->now.strayed += __builtin_popcountll(held ^ started);
    }
    load_rivals(patch, index);

    patch->power_w += mover->now.carriers * mover->loaded_carrier_w;
}

void patch_load(Patch *patch, const Terms *terms, const Tile *tile)
{
    const Model *model = terms->model;
    float scales[MOST_MEMBERS] = {0};
    patch->terms = terms;
    patch->power_w = 0;

    choose_members(patch, model, tile);
    for (int member = 0; member < patch->size; member++) {
        const int beam = patch->beams[member];
        const int held =
            bits_next(scenario_marks(&model->scenario, beam, MARK_HELD), patch->words, 0);
        scales[member] =
            (float)fmin(held < 0 ? model_lone_nsr(model, beam, 0) : model_nsr(model, beam, held),
                        model->nsr_limit);
        load_member(patch, member);
    }
    for (int mover = 0; mover < patch->tile_size; mover++) {
        load_mover(patch, mover);
        load_couplings(patch, mover, scales);
    }
}

bool patch_is_consistent(const Patch *patch)
{
    bool agrees = true;
    double power_w = 0;
    for (int mover = 0; mover < patch->tile_size; mover++) {
        const MoverState *now = &patch->movers[mover].now;
        double offered = 0;
        for (int channel = 0; channel < channel_count(&patch->parameters); channel++) {
            const bool held = patch_holds(patch, mover, channel);
            const float rate = patch->rates[channel * patch->size + mover];
            agrees &=
                held == bits_has(patch_set(patch, patch->held, mover), channel) &&
                (held || (rate == 0 && !bits_has(patch_set(patch, patch->locked, mover), channel)));
            offered += rate;
        }
        agrees &= now->carriers == bits_size(patch_set(patch, patch->held, mover), patch->words) &&
                  fabs(offered - patch->accounts[mover].offered) < 1e-6;
        power_w += now->carriers * patch_carrier_w(patch, mover, now->trim);
    }
    return agrees && fabs(power_w - patch->power_w) <= 1e-6 * (1 + power_w);
}
