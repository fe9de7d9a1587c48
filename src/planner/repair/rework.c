/* An exchange of carriers changes nearly every beam that it may, and takes time whether it finds
 * anything or not. So it is run in rounds, each wider or longer than the last. A round is kept only
 * if it gains enough to pay for the beams that it was the first to change, and the first that does
 * not is taken back and ends the work. A plan with nothing to gain thus costs one short round and
 * stays as it was, while one with much to gain gets the time that it repays. */
#include "rework.h"

#include "beamplan/base/memory.h"
#include "beamplan/base/random.h"
#include "beamplan/model/figures.h"
#include "exchange.h"
#include "rank.h"

#include <stdlib.h>

typedef struct {
    int beams;        /* the nearest, for each one edited */
    int moves;        /* for each carrier at stake */
    double most_work; /* in steps of about a nanosecond */
} ReworkRound;

enum { REWORK_ROUNDS = 3, ALL = MAX_BEAMS };

/* Tuned on bench_edits. Round an edit, all that the beams hold is at stake. The first round takes a
 * beam and its six neighbours; with no wider one, mss-253 wears about twice as fast. */
static const ReworkRound near_rounds[REWORK_ROUNDS] = {{7, 2, 3e7}, {ALL, 2, 6e7}, {ALL, 3, 1e8}};

/* After a rule is eased, what is at stake is the carriers that a plain fill has just placed. */
static const ReworkRound wide_rounds[REWORK_ROUNDS] = {
    {ALL, 8, 3e7}, {ALL, 50, 1.5e8}, {ALL, 300, 7e8}};

/* Carriers that a round must gain for each beam that it is the first to change. Chosen by
 * judgement; it leaves the count of changed beams on hts-1000 as chains alone have it. */
static const double price_of_beam = 0.5;

/* A beam back from an outage has its whole share to win. It gets this many times the moves, and the
 * total may fall by half of what it regains. Both are by judgement. */
enum { RETURN_EFFORT = 10 };
static const double price_of_return = 0.5;

/* A move costs in proportion to the whole network, and gains in proportion to the carriers nearby.
 * With fewer of those than one for this much of a move's work, chains are left to do alone. The
 * value lies between hts-1000, where a round gains a fraction of a carrier for a third of the
 * edit's time, and networks of a hundred beams, where it is cheap. */
enum { MOST_WORK_OF_CARRIER = 25 };

/* A beam that has changed already costs nothing more, so it counts as nearer than a neighbour. */
static const double changed_rings = 0.01;

typedef struct {
    int beam;
    double rings; /* from the edit */
} Participant;

typedef struct {
    Model *model;
    const Edit *edit;
    const Job *job;
    Error *error;
    Participant *participants; /* nearest first */
    int participant_count;
    bool *movable; /* [beam] */
    int *ceilings; /* [beam] */
    BitWord *kept; /* [beam][word]: the movable beams' carriers before this round */
    Random random;
    int eased;
    bool returning; /* a beam is back from an outage */
} Rework;

/* What a round is judged by. */
typedef struct {
    int carriers;
    int returned; /* of those, in beams back from an outage */
    double lowest_share;
    double rate_bps; /* of the whole plan, under that objective alone */
} RoundScore;

static BitWord *held_by(const Scenario *scenario, int beam)
{
    return scenario_marks(scenario, beam, MARK_HELD);
}

static bool differs_from_edit(const Rework *rework, int beam, const BitWord *held)
{
    const Scenario *after = rework->edit->after;
    return !bits_equal(held, held_by(after, beam), after->words);
}

static int nearer_first(const void *a, const void *b)
{
    const Participant *left = a;
    const Participant *right = b;
    return left->rings != right->rings ? (left->rings > right->rings) - (left->rings < right->rings)
                                       : left->beam - right->beam;
}

/* The user's carriers stay. So does a regular plan under a change of parameter, since its pattern
 * is why it was chosen. */
static void pin_what_stays(const Rework *rework, int beam)
{
    const Scenario *scenario = &rework->model->scenario;
    const bool patterned =
        rework->eased > 0 && strncmp(scenario->method, "regular", strlen("regular")) == 0;
    for (int word = 0; word < scenario->words; word++) {
        const BitWord unmoved =
            held_by(scenario, beam)[word] & held_by(rework->edit->after, beam)[word];
        scenario_marks(scenario, beam, MARK_PINNED)[word] |=
            scenario_marks(scenario, beam, MARK_MANUAL)[word] | (patterned ? unmoved : 0);
    }
}

static void list_participants(Rework *rework, const int *targets)
{
    const Scenario *scenario = &rework->model->scenario;
    for (int beam = 0; beam < scenario->beam_count; beam++) {
        const BeamEdit *own = &rework->edit->beams[beam];
        if (own->released || !(rework->eased > 0 || own->reached)) {
            continue;
        }
        const bool changed = differs_from_edit(rework, beam, held_by(scenario, beam));
        rework->participants[rework->participant_count++] =
            (Participant){beam, changed ? fmin(own->rings, changed_rings) : own->rings};
        rework->ceilings[beam] = int_min(int_max(targets[beam], scenario_carriers(scenario, beam)),
                                         rework->model->demand[beam]);
        rework->returning |= own->returned;
        pin_what_stays(rework, beam);
    }
    qsort(rework->participants, (size_t)rework->participant_count, sizeof(Participant),
          nearer_first);
}

static BitWord *kept_by(const Rework *rework, int beam)
{
    return &rework->kept[beam * rework->model->scenario.words];
}

static void admit_first(const Rework *rework, int count)
{
    const Scenario *scenario = &rework->model->scenario;
    for (int i = 0; i < count; i++) {
        const int beam = rework->participants[i].beam;
        rework->movable[beam] = true;
        memcpy(kept_by(rework, beam), held_by(scenario, beam),
               (size_t)scenario->words * sizeof(BitWord));
    }
}

static int newly_changed(const Rework *rework, int count)
{
    int changed = 0;
    for (int i = 0; i < count; i++) {
        const int beam = rework->participants[i].beam;
        changed += differs_from_edit(rework, beam, held_by(&rework->model->scenario, beam)) -
                   differs_from_edit(rework, beam, kept_by(rework, beam));
    }
    return changed;
}

static void take_back(const Rework *rework, int count)
{
    Model *model = rework->model;
    for (int i = 0; i < count; i++) {
        const int beam = rework->participants[i].beam;
        for (int word = 0; word < model->scenario.words; word++) {
            const BitWord flips =
                held_by(&model->scenario, beam)[word] ^ kept_by(rework, beam)[word];
            FOR_EACH_BIT (bit, &flips, 1) {
                const int channel = word * WORD_BITS + bit;
                (model_holds(model, beam, channel) ? model_remove : model_add)(model, beam,
                                                                               channel);
            }
        }
    }
}

static RoundScore score_of_first(const Rework *rework, int count)
{
    const Model *model = rework->model;
    RoundScore score = {.lowest_share = 1};
    for (int i = 0; i < count; i++) {
        const int beam = rework->participants[i].beam;
        const int carriers = scenario_carriers(&model->scenario, beam);
        score.carriers += carriers;
        score.returned += rework->edit->beams[beam].returned ? carriers : 0;
        if (model->demand[beam] > 0) {
            score.lowest_share = fmin(score.lowest_share, share_with(model, beam, carriers));
        }
    }
    if (model->scenario.parameters.plan.objective == OBJECTIVE_RATE) {
        score.rate_bps = figures_of_plan(model).rate_bps;
    }
    return score;
}

static bool has_paid(const Rework *rework, int count, const RoundScore *before)
{
    const Objective objective = rework->model->scenario.parameters.plan.objective;
    const RoundScore after = score_of_first(rework, count);
    const int gain = after.carriers - before->carriers;
    if (objective == OBJECTIVE_FAIR && after.lowest_share != before->lowest_share) {
        return after.lowest_share > before->lowest_share;
    }
    if (after.returned > before->returned &&
        gain + price_of_return * (after.returned - before->returned) >= 0) {
        return true;
    }
    return gain > 0 && gain >= price_of_beam * newly_changed(rework, count) &&
           !falls_short(after.rate_bps, before->rate_bps);
}

static bool levels_shares(const Rework *rework)
{
    return rework->returning || rework->model->scenario.parameters.plan.objective == OBJECTIVE_FAIR;
}

static bool run_round(Rework *rework, ReworkRound round, bool *paid)
{
    Model *model = rework->model;
    const int count =
        int_min(round.beams * int_max(rework->edit->sites, 1), rework->participant_count);
    const RoundScore before = score_of_first(rework, count);
    if (!levels_shares(rework) &&
        (double)before.carriers * MOST_WORK_OF_CARRIER < exchange_work_of_move(model)) {
        *paid = false;
        return true;
    }
    const double moves = (double)round.moves *
                         (rework->eased > 0 ? rework->eased : before.carriers) *
                         (rework->returning ? RETURN_EFFORT : 1);
    const ExchangeScope scope = {
        rework->movable, rework->ceilings, .level = levels_shares(rework),
        .moves = (long)fmin(moves, round.most_work / exchange_work_of_move(model)),
        .seed = random_bits(&rework->random)};
    admit_first(rework, count);
    if (!exchange_carriers(model, &scope, rework->job, rework->error)) {
        return false;
    }
    *paid = has_paid(rework, count, &before);
    if (!*paid) {
        take_back(rework, count);
    }
    return true;
}

bool rework_plan(Model *model, const Edit *edit, const int *targets, int eased, const Job *job,
                 Error *error)
{
    const int beams = model->scenario.beam_count;
    Rework rework = {model,
                     edit,
                     job,
                     error,
                     .participants = NEW_ARRAY(Participant, beams),
                     .movable = NEW_ARRAY(bool, beams),
                     .ceilings = NEW_ARRAY(int, beams),
                     .kept = NEW_ARRAY(BitWord, beams * model->scenario.words),
                     .random = {(uint64_t)model->scenario.parameters.plan.seed},
                     .eased = eased};
    bool ok = (rework.participants && rework.movable && rework.ceilings && rework.kept) ||
              FAIL_MEMORY(error);
    if (ok) {
        list_participants(&rework, targets);
    }
    const ReworkRound *rounds = eased > 0 ? wide_rounds : near_rounds;
    bool paid = true;
    for (int i = 0; ok && paid && i < REWORK_ROUNDS; i++) {
        ok = run_round(&rework, rounds[i], &paid);
    }
    free(rework.participants);
    free(rework.movable);
    free(rework.ceilings);
    free(rework.kept);
    return ok;
}
