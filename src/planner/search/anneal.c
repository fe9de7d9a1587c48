#include "anneal.h"

#include "beamplan/base/memory.h"
#include "beamplan/planner/bound/bound.h"
#include "beamplan/planner/repair/evict.h"
#include "relay.h"

#include <assert.h>
#include <stdlib.h>

enum { SMALL_NETWORK = 128 }; /* beams: under this, two windows cost more than they gain */

/* Work between two looks for an interruption: a few hundredths of a second. */
static const long slice_work = 20000000;

/* The work of a round that is not moves, estimated: a fixed part, a part for each beam and channel
 * and for each of its layers, and the exact sums, of which vectors do many at a step. */
static const double round_work = 3e5;
enum { CELL_WORK = 20, LAYER_WORK = 4, SUMS_PER_WORK = 16 };

/* Many rounds mix the windows well; a fifth of the time may go on changing over. */
enum { MOVES_PER_OVERHEAD = 4, LEAST_ROUNDS = 4, MOST_ROUNDS = 100000 };

/* At the start of a phase; both die away as the plan sets. The first is room, as a share of the
 * limit, for what far beams add during a round. The second is for rate_table_init. */
static const double first_far_margin = 0.005;
static const double first_smoothing = 0.5;

typedef struct {
    Annealer *annealer;
    Values values;
    long work; /* for each window */
    uint64_t seed;
    WindowLayout *layouts; /* [window] */
    BeamSlots *beams;      /* [window][beam] */
    BeamBlocks *blocks;    /* the same, or NULL without plan.blocks */
    double spare_w;
    int spender; /* the window that has all the spare watts, or -1 if each has its share */
    Scenario plan;
    Relay relay; /* once the user has interrupted, every window ends where it is */
} Round;

double annealer_progress(const Annealer *annealer)
{
    return fmin(annealer->work_done / annealer->work_allowed, 1);
}

void annealer_spend(Annealer *annealer, double work)
{
    Error stop;
    annealer->work_done += work;
    annealer->interrupted =
        !job_continue(annealer->job, "searching", annealer_progress(annealer), &stop);
}

void annealer_confine(Annealer *annealer, ChannelRange range)
{
    const Scenario *scenario = &annealer->model->scenario;
    annealer->context.split =
        band_split(&scenario->parameters, range, annealer->context.conflicts->widest,
                   scenario->beam_count < SMALL_NETWORK);
}

bool annealer_init(Annealer *annealer, Model *model, const Conflicts *conflicts,
                   const bool *movable, Incumbent *incumbent, const Job *job, Error *error)
{
    const Scenario *scenario = &model->scenario;
    *annealer = (Annealer){
        .model = model,
        .job = job,
        .steady = job_steady(job),
        .incumbent = incumbent,
        .context = {.model = model,
                    .conflicts = conflicts,
                    .movable = movable,
                    .vectors = job_vectors(job)},
        .allowances = NEW_ARRAY(int, scenario->beam_count),
        .quotas = NEW_ARRAY(int, scenario->beam_count),
        .random = {(uint64_t)scenario->parameters.plan.seed},
        .fixed = NEW_ARRAY(BitWord, scenario->beam_count * scenario->words),
    };
    if (!annealer->allowances || !annealer->quotas || !annealer->fixed) {
        return FAIL_MEMORY(error);
    }
    for (int beam = 0; beam < scenario->beam_count; beam++) {
        annealer->allowances[beam] = bound_allowance(model, beam);
        annealer->quotas[beam] = int_min(annealer->allowances[beam], 1);
        if (movable && !movable[beam]) {
            memcpy(&annealer->fixed[beam * scenario->words],
                   scenario_marks(scenario, beam, MARK_HELD),
                   (size_t)scenario->words * sizeof(BitWord));
        }
    }
    annealer_confine(annealer, (ChannelRange){0, scenario->parameters.band.channels - 1});
    return coupling_rows_init(&annealer->context.rows, &model->coupling, scenario->beam_count,
                              error) &&
           vicinities_find(&annealer->context.vicinities, model, &annealer->context.rows, job,
                           error);
}

void annealer_free(Annealer *annealer)
{
    for (int i = 0; i < MAX_THREADS; i++) {
        window_free(&annealer->windows[i]);
    }
    vicinities_free(&annealer->context.vicinities);
    coupling_rows_free(&annealer->context.rows);
    free(annealer->allowances);
    free(annealer->quotas);
    free(annealer->fixed);
    memset(annealer, 0, sizeof *annealer);
}

static bool quotas_are_met(const Annealer *annealer)
{
    const Scenario *scenario = &annealer->model->scenario;
    bool met = true;
    for (int beam = 0; met && beam < scenario->beam_count; beam++) {
        met = scenario_carriers(scenario, beam) >= annealer->quotas[beam];
    }
    return met;
}

/* Even shares, the odd ones going to the windows that follow `first`. */
static int share_of(int total, int windows, int window, int first)
{
    const int share =
        abs(total) / windows + ((window + windows - first) % windows < abs(total) % windows);
    return total < 0 ? -share : share;
}

static void deal_blocks(const Round *round, int beam)
{
    const Scenario *scenario = &round->annealer->model->scenario;
    const int windows = round->annealer->context.split.windows;
    const int spare =
        int_max(scenario->parameters.plan.blocks - rules_count_blocks(scenario, beam), 0);
    const int first = random_below(&round->annealer->random, windows);
    for (int window = 0; window < windows; window++) {
        round->blocks[window * scenario->beam_count + beam] =
            (BeamBlocks){.most = share_of(spare, windows, window, first)};
    }
}

/* Watts that would not buy a carrier in every window all go to one. Only then, with the budget as
 * good as spent, is there a reason to prefer carriers that take fewer. */
static void deal_power(Round *round)
{
    Annealer *annealer = round->annealer;
    const Model *model = annealer->model;
    const double budget_w = model->scenario.parameters.payload.power_w;
    const int windows = annealer->context.split.windows;
    double dearest_w = 0;
    int carriers = 0;
    for (int beam = 0; !isnan(budget_w) && beam < model->scenario.beam_count; beam++) {
        dearest_w = fmax(dearest_w, model_carrier_w(model, beam));
        carriers += scenario_carriers(&model->scenario, beam);
    }
    round->spare_w =
        dearest_w > 0 ? fmax(budget_w * (1 + POWER_SLACK / 2) - model->power_w, 0) : INFINITY;
    round->spender =
        round->spare_w < windows * dearest_w ? random_below(&annealer->random, windows) : -1;
    if (round->spender >= 0 && carriers > 0) {
        round->values.usual_w = (float)(model->power_w / carriers);
    } else {
        round->values.thrift = 0;
    }
}

static WindowShare share_for(const Round *round, int window)
{
    const int first = window * round->plan.beam_count;
    return (WindowShare){
        .beams = &round->beams[first],
        .blocks = round->blocks ? &round->blocks[first] : NULL,
        .spare_w = round->spender < 0 ? round->spare_w / round->annealer->context.split.windows
                   : round->spender == window ? round->spare_w
                                              : 0,
    };
}

static void deal(Round *round)
{
    Annealer *annealer = round->annealer;
    const Model *model = annealer->model;
    const int beams = model->scenario.beam_count;
    const int windows = annealer->context.split.windows;
    band_split_deal(&annealer->context.split, &annealer->random, round->layouts);
    round->seed = random_bits(&annealer->random);
    deal_power(round);
    for (int beam = 0; beam < beams; beam++) {
        const int carriers = scenario_carriers(&model->scenario, beam);
        const int first = random_below(&annealer->random, windows);
        for (int window = 0; window < windows; window++) {
            round->beams[window * beams + beam] = (BeamSlots){
                .spare = share_of(annealer->allowances[beam] - carriers, windows, window, first),
                .surplus = share_of(carriers - annealer->quotas[beam], windows, window, first),
            };
        }
        if (round->blocks) {
            deal_blocks(round, beam);
        }
    }
}

static void search_window(void *context, int index, int worker)
{
    Round *round = context;
    Window window = round->annealer->windows[worker]; /* a copy: threads share no cache line */
    const Job alone = relay_job(&round->relay, worker);
    Error stop;
    Random random = {round->seed + (uint64_t)index};
    random.state = random_bits(&random);
    window_load(&window, &round->layouts[index], share_for(round, index));
    for (long done = 0; done < round->work && job_continue(&alone, "", 0, &stop);
         done += slice_work) {
        moves_run(&window, &round->values,
                  done + slice_work < round->work ? done + slice_work : round->work, &random);
    }
}

static void gather(Round *round)
{
    Scenario *plan = &round->plan;
    for (int window = 0; window < round->annealer->context.split.windows; window++) {
        const int *channels = round->layouts[window].channels;
        for (int beam = 0; beam < plan->beam_count; beam++) {
            const SlotSet held = round->beams[window * plan->beam_count + beam].held;
            for (int slot = 0; slot < WINDOW_SLOTS; slot++) {
                if (held & slot_bit(slot)) {
                    bits_put(scenario_marks(plan, beam, MARK_HELD), channels[slot], true);
                } else if (channels[slot] >= 0 &&
                           scenario_marked(plan, beam, MARK_HELD, channels[slot])) {
                    scenario_release(plan, beam, channels[slot]);
                }
            }
        }
    }
}

#ifndef NDEBUG
/* True unless the round has broken a rule that windows keep exactly. */
static bool round_kept_rules(const Round *round)
{
    const Annealer *annealer = round->annealer;
    const Model *model = annealer->model;
    const Scenario *before = &model->scenario;
    const Scenario *after = &round->plan;
    double added_w = 0;
    bool kept = true;
    for (int beam = 0; beam < after->beam_count; beam++) {
        const int added = scenario_carriers(after, beam) - scenario_carriers(before, beam);
        added_w += added * model_carrier_w(model, beam);
        kept &= added <= 0 || scenario_carriers(after, beam) <= annealer->allowances[beam];
        kept &= !round->blocks ||
                rules_count_blocks(after, beam) <=
                    int_max(rules_count_blocks(before, beam), after->parameters.plan.blocks);
        kept &= bits_equal(scenario_marks(before, beam, MARK_PINNED),
                           scenario_marks(after, beam, MARK_PINNED), after->words);
    }
    return kept && !budget_is_broken(model->power_w + round->spare_w, model->power_w + added_w);
}

static int count_clashes(const Model *model)
{
    int clashes = 0;
    for (int beam = 0; beam < model->scenario.beam_count; beam++) {
        clashes += rules_count_clashes(model, beam);
    }
    return clashes;
}
#endif

static bool run_round(Round *round, Figures *figures, Error *error)
{
    Annealer *annealer = round->annealer;
    Model *model = annealer->model;
    round->relay.fraction = annealer_progress(annealer);
    deal(round);
    if (!scenario_copy(&round->plan, &model->scenario, error) ||
        !job_for_each(&annealer->steady, "", annealer->context.split.windows, search_window, round,
                      error)) {
        return false;
    }
    /* The exact sums take seconds in a vast network, which is too long to wait for one round. */
    if (atomic_load(&round->relay.stopped) && annealer->incumbent->figures.starved == 0) {
        *figures = annealer->incumbent->figures;
        return true;
    }
    gather(round);
    assert(round_kept_rules(round));
    if (!model_sync(model, &round->plan, &annealer->steady, error)) {
        return false;
    }
    assert(annealer->incumbent->figures.violations > 0 || count_clashes(model) == 0);
    evict_faults(model, annealer->fixed);
    return incumbent_offer(annealer->incumbent, model, figures, error);
}

static double overhead(const Model *model)
{
    const double beams = model->scenario.beam_count;
    const double cells = beams * model->field.channels;
    return round_work + cells * (CELL_WORK + LAYER_WORK * model->field.layers) +
           (!coupling_is_silent(&model->coupling)
                ? cells * beams * model->field.layers / SUMS_PER_WORK
                : 0);
}

static bool run_rounds(Round *round, const Schedule *schedule, Error *error)
{
    Annealer *annealer = round->annealer;
    const bool exact = annealer->context.vicinities.complete;
    const int rounds = (int)fmin(
        fmax(schedule->work / (MOVES_PER_OVERHEAD * overhead(annealer->model)), LEAST_ROUNDS),
        MOST_ROUNDS);
    const double cooling = schedule->last_temperature / schedule->first.temperature;
    round->work = (long)(schedule->work / rounds / annealer->context.split.windows);
    for (int i = 0; i < rounds && !annealer->interrupted; i++) {
        const double along = i / (rounds - 1.0);
        Figures figures;
        round->values.temperature = (float)(schedule->first.temperature * pow(cooling, along));
        /* Among rates a price on watts is only a guide, and the end must seek the true aim. */
        round->values.thrift =
            schedule->first.thrift * (float)(round->values.rate > 0 ? 1 - along : 1);
        const double margin = NSR_MARGIN + (exact ? 0 : first_far_margin * (1 - along));
        annealer->context.limit = (float)(model_safe_nsr(annealer->model) * (1 - margin));
        if (round->values.rate > 0) {
            rate_table_init(&annealer->context.rates, annealer->model,
                            first_smoothing * (1 - along));
        }
        if (!run_round(round, &figures, error)) {
            return false;
        }
        annealer_spend(annealer, schedule->work / rounds);
        if (figures.served >= schedule->enough && quotas_are_met(annealer)) {
            break;
        }
    }
    return true;
}

bool annealer_run(Annealer *annealer, Schedule schedule, Error *error)
{
    if (schedule.work <= 0 || annealer->interrupted) {
        return true;
    }
    const int windows = annealer->context.split.windows;
    const int parts = windows * annealer->model->scenario.beam_count;
    const bool blocks = annealer->model->scenario.parameters.plan.blocks > 0;
    Round round = {
        .annealer = annealer,
        .values = schedule.first,
        .layouts = NEW_ARRAY(WindowLayout, windows),
        .beams = NEW_ARRAY(BeamSlots, parts),
        .blocks = blocks ? NEW_ARRAY(BeamBlocks, parts) : NULL,
        .relay = {.job = annealer->job, .stage = "searching"},
    };
    bool ok = (round.layouts && round.beams && (round.blocks || !blocks)) || FAIL_MEMORY(error);
    for (int i = 0; ok && i < int_min(job_threads(annealer->job), windows); i++) {
        ok = annealer->windows[i].context ||
             window_init(&annealer->windows[i], &annealer->context, error);
    }
    ok = ok && run_rounds(&round, &schedule, error);
    free(round.layouts);
    free(round.beams);
    free(round.blocks);
    scenario_free(&round.plan);
    return ok;
}
