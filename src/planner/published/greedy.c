#include "beamplan/planner/published/greedy.h"

#include "admission.h"
#include "beamplan/base/memory.h"
#include "beamplan/model/ring.h"
#include "ranking.h"

#include <stdlib.h>

enum { CARRIERS_BETWEEN_POLLS = 256 };

typedef struct {
    int carriers;
    int degree;
    bool ringed; /* in the ring of a holder of the channel being dealt */
    double reach_rad;
} BeamState;

typedef struct {
    Model *model;
    Greedy method;
    Admission admission;
    BeamState *beams;
    BitWord *rings; /* [beam][word]: sets of beams, not of channels */
    int ring_words;
} Dealer;

Greedy greedy_method(int index)
{
#define GREEDY_ROW(name, beams, channels) {beams, channels},
    static const Greedy methods[] = {GREEDY_METHODS(GREEDY_ROW)};
    return methods[index];
}

static BitWord *ring_of(const Dealer *dealer, int beam)
{
    return &dealer->rings[(size_t)beam * (size_t)dealer->ring_words];
}

static void find_rings(const Dealer *dealer)
{
    const Payload *payload = &dealer->model->payload;
    for (int beam = 0; beam < payload->cell_count; beam++) {
        const Direction axis = payload->cells[beam].points[CELL_CENTRE];
        const double reach_rad = dealer->beams[beam].reach_rad = ring_reach_rad(payload, beam);
        const double farthest_rad = reach_rad * (1 - payload->parameters.ring.min);
        for (int other = 0; other < beam; other++) {
            const Direction to = payload->cells[other].points[CELL_CENTRE];
            if (fabs(to.u - axis.u) < farthest_rad && fabs(to.v - axis.v) < farthest_rad &&
                ring_admits(&payload->parameters, ring_kvv(angle_between_rad(axis, to), reach_rad,
                                                           dealer->beams[other].reach_rad))) {
                bits_put(ring_of(dealer, beam), other, true);
                bits_put(ring_of(dealer, other), beam, true);
            }
        }
    }
}

static void count_carriers(const Dealer *dealer, int beam, int carriers)
{
    dealer->beams[beam].carriers += carriers;
    FOR_EACH_BIT (other, ring_of(dealer, beam), dealer->ring_words) {
        dealer->beams[other].degree += carriers;
    }
}

static void give(Dealer *dealer, int beam, int channel)
{
    admission_add(&dealer->admission, beam, channel);
    count_carriers(dealer, beam, 1);
}

static bool wants(const Dealer *dealer, int beam)
{
    return dealer->beams[beam].carriers < dealer->model->demand[beam] &&
           dealer->admission.open_counts[beam] > 0;
}

/* True if the letter puts `beam` strictly before `rival`. */
static bool precedes(const Dealer *dealer, int beam, int rival)
{
    const int fewer = dealer->admission.open_counts[rival] - dealer->admission.open_counts[beam];
    const bool higher_degree = dealer->beams[beam].degree > dealer->beams[rival].degree;
    switch (dealer->method.beams) {
    case ORDER_FIRST:
        break;
    case ORDER_FEWEST_CHANNELS:
        return fewer > 0;
    case ORDER_FEWEST_THEN_DEGREE:
        return fewer > 0 || (fewer == 0 && higher_degree);
    case ORDER_DEGREE:
        return higher_degree;
    case ORDER_DEMAND:
        return dealer->model->demand[beam] > dealer->model->demand[rival];
    }
    return false;
}

/* Among those with the fewest carriers; -1 if nothing fits. */
static int choose_beam(const Dealer *dealer)
{
    int best = -1;
    for (int beam = 0; beam < dealer->model->scenario.beam_count; beam++) {
        const int lead = best < 0 ? 1 : dealer->beams[best].carriers - dealer->beams[beam].carriers;
        if (lead >= 0 && wants(dealer, beam) && (lead > 0 || precedes(dealer, beam, best))) {
            best = beam;
        }
    }
    return best;
}

static bool deal_by_beam(Dealer *dealer, const Job *job, Error *error)
{
    const Model *model = dealer->model;
    double wanted = 0;
    for (int beam = 0; beam < model->scenario.beam_count; beam++) {
        wanted += int_min(model->demand[beam], model->field.channels);
    }
    Ranking ranking;
    bool ok = ranking_init(&ranking, &dealer->admission,
                           dealer->method.channels == CHANNEL_HIGHEST_SINR, error);
    for (int dealt = 1, beam; ok && (beam = choose_beam(dealer)) >= 0; dealt++) {
        const int channel = ranking_first(&ranking, beam);
        give(dealer, beam, channel);
        ranking_note(&ranking, channel);
        ok = dealt % CARRIERS_BETWEEN_POLLS != 0 ||
             job_continue(job, "planning", dealt / wanted, error);
    }
    ranking_free(&ranking);
    return ok;
}

static void mark_ring(const Dealer *dealer, int holder)
{
    FOR_EACH_BIT (other, ring_of(dealer, holder), dealer->ring_words) {
        dealer->beams[other].ringed = true;
    }
}

/* Those in the ring of a holder come first; -1 if none admits the channel. */
static int choose_holder(const Dealer *dealer, int channel)
{
    int best = -1;
    for (int beam = 0; beam < dealer->model->scenario.beam_count; beam++) {
        if (bits_has(admission_open(&dealer->admission, beam), channel) && wants(dealer, beam)) {
            const int lead = best < 0 ? 1 : dealer->beams[beam].ringed - dealer->beams[best].ringed;
            best = lead > 0 || (lead == 0 && precedes(dealer, beam, best)) ? beam : best;
        }
    }
    return best;
}

static bool deal_by_channel(Dealer *dealer, const Job *job, Error *error)
{
    const Field *field = &dealer->model->field;
    for (int channel = 0; channel < field->channels; channel++) {
        for (int beam = 0; beam < dealer->model->scenario.beam_count; beam++) {
            dealer->beams[beam].ringed = false;
        }
        for (int i = 0; i < field->holder_counts[channel]; i++) {
            mark_ring(dealer, field_holders(field, channel)[i]);
        }
        for (int beam; (beam = choose_holder(dealer, channel)) >= 0;) {
            give(dealer, beam, channel);
            mark_ring(dealer, beam);
        }
        if (!job_continue(job, "planning", (channel + 1.0) / field->channels, error)) {
            return false;
        }
    }
    return true;
}

bool greedy_plan(Model *model, Greedy method, const Job *job, Error *error)
{
    const int beams = model->scenario.beam_count;
    Dealer dealer = {.model = model, .method = method, .ring_words = bit_words(beams)};
    dealer.beams = NEW_ARRAY(BeamState, beams);
    dealer.rings = NEW_ARRAY(BitWord, beams * dealer.ring_words);
    bool ok = ((dealer.beams && dealer.rings) || FAIL_MEMORY(error)) &&
              admission_init(&dealer.admission, model, job, error);
    if (ok) {
        find_rings(&dealer);
        for (int beam = 0; beam < beams; beam++) {
            count_carriers(&dealer, beam, scenario_carriers(&model->scenario, beam));
        }
        ok = (method.channels == CHANNEL_IN_TURN ? deal_by_channel : deal_by_beam)(&dealer, job,
                                                                                   error);
    }
    admission_free(&dealer.admission);
    free(dealer.beams);
    free(dealer.rings);
    return ok;
}
