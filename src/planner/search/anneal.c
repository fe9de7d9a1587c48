#include "anneal.h"

#include "beamplan/base/memory.h"
#include "beamplan/planner/repair/evict.h"

#include <stdatomic.h>
#include <stdlib.h>

enum { SMALL_NETWORK = 128 }; /* beams: under this, two windows cost more than they gain */

typedef struct {
    Annealer *annealer;
    Values values;
    long work; /* for each window */
    uint64_t seed;
    WindowLayout *layouts; /* [window] */
    BeamSlots *beams;      /* [window][beam] */
    Scenario plan;
    atomic_bool stop; /* the user has interrupted; every window ends where it is */
} Round;

/* Work between two looks for an interruption: a few hundredths of a second. */
static const long slice_work = 20000000;

void annealer_spend(Annealer *annealer, double work)
{
    Error stop;
    annealer->work_done += work;
    annealer->interrupted = !job_continue(
        annealer->job, "searching", fmin(annealer->work_done / annealer->work_allowed, 1), &stop);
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
        .quotas = NEW_ARRAY(int, scenario->beam_count),
        .random = {(uint64_t)scenario->parameters.plan.seed},
        .fixed = NEW_ARRAY(BitWord, scenario->beam_count * scenario->words),
    };
    if (!annealer->quotas || !annealer->fixed) {
        return FAIL_MEMORY(error);
    }
    for (int beam = 0; beam < scenario->beam_count; beam++) {
        annealer->quotas[beam] = int_min(model->demand[beam], 1);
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
    free(annealer->quotas);
    free(annealer->fixed);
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

static void deal(Round *round)
{
    Annealer *annealer = round->annealer;
    const Model *model = annealer->model;
    const int beams = model->scenario.beam_count;
    const int windows = annealer->context.split.windows;
    band_split_deal(&annealer->context.split, &annealer->random, round->layouts);
    round->seed = random_bits(&annealer->random);
    for (int beam = 0; beam < beams; beam++) {
        const int carriers = scenario_carriers(&model->scenario, beam);
        const int first = random_below(&annealer->random, windows);
        for (int window = 0; window < windows; window++) {
            round->beams[window * beams + beam] = (BeamSlots){
                .spare = share_of(model->demand[beam] - carriers, windows, window, first),
                .surplus = share_of(carriers - annealer->quotas[beam], windows, window, first),
            };
        }
    }
}

static void search_window(void *context, int index, int worker)
{
    Round *round = context;
    Window window = round->annealer->windows[worker]; /* a copy: threads share no cache line */
    Random random = {round->seed + (uint64_t)index};
    random.state = random_bits(&random);
    window_load(&window, &round->layouts[index], &round->beams[index * round->plan.beam_count]);
    for (long done = 0; done < round->work && !atomic_load(&round->stop); done += slice_work) {
        moves_run(&window, &round->values,
                  done + slice_work < round->work ? done + slice_work : round->work, &random);
        if (worker == 0) {
            annealer_spend(round->annealer, 0);
            atomic_store(&round->stop, round->annealer->interrupted);
        }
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

static bool run_round(Round *round, Figures *figures, Error *error)
{
    Annealer *annealer = round->annealer;
    Model *model = annealer->model;

    deal(round);
    if (!scenario_copy(&round->plan, &model->scenario, error) ||
        !job_for_each(&annealer->steady, "", annealer->context.split.windows, search_window, round,
                      error)) {
        return false;
    }
    gather(round);
    if (!model_sync(model, &round->plan, &annealer->steady, error)) {
        return false;
    }
    evict_faults(model, annealer->fixed);
    return incumbent_offer(annealer->incumbent, model, figures, error);
}

/* The work of a round that is not moves, in the same units. */
static double overhead(const Model *model)
{
    const double beams = model->scenario.beam_count;
    const double cells = beams * model->field.channels;
    return 3e5 + cells * (20 + 4 * model->field.layers) +
           (!coupling_is_silent(&model->coupling) ? cells * beams * model->field.layers / 16 : 0);
}

static bool run_rounds(Round *round, const Schedule *schedule, Error *error)
{
    Annealer *annealer = round->annealer;
    const bool exact = annealer->context.vicinities.complete;
    /* Many rounds mix the windows well; a fifth of the time may go on changing over. */
    const int rounds = (int)fmin(fmax(schedule->work / (4 * overhead(annealer->model)), 4), 1e5);
    const double cooling = schedule->last_temperature / schedule->first.temperature;
    round->work = (long)(schedule->work / rounds / annealer->context.split.windows);
    for (int i = 0; i < rounds && !annealer->interrupted; i++) {
        const double along = i / (rounds - 1.0);
        Figures figures;
        round->values.temperature = (float)(schedule->first.temperature * pow(cooling, along));
        /* Room for what far beams add during the round, which dies away as the plan sets. */
        const double margin = NSR_MARGIN + (exact ? 0 : 0.005 * (1 - along));
        annealer->context.limit = (float)(model_safe_nsr(annealer->model) * (1 - margin));
        if (round->values.rate > 0) {
            rate_table_init(&annealer->context.rates, annealer->model, 0.5 * (1 - along));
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
    Round round = {
        .annealer = annealer,
        .values = schedule.first,
        .layouts = NEW_ARRAY(WindowLayout, windows),
        .beams = NEW_ARRAY(BeamSlots, windows * annealer->model->scenario.beam_count),
    };
    bool ok = (round.layouts && round.beams) || FAIL_MEMORY(error);
    for (int i = 0; ok && i < int_min(job_threads(annealer->job), windows); i++) {
        ok = annealer->windows[i].context ||
             window_init(&annealer->windows[i], &annealer->context, error);
    }
    ok = ok && run_rounds(&round, &schedule, error);
    free(round.layouts);
    free(round.beams);
    scenario_free(&round.plan);
    return ok;
}
