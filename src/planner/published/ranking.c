#include "ranking.h"

#include "beamplan/base/memory.h"

#include <assert.h>
#include <stdlib.h>

/* Between two turns of a beam, about one channel changes for each other beam. With four channels a
 * beam the tournament was measured a quarter slower than looking at them all. */
enum { LEAST_CHANNELS_PER_BEAM = 6 };

/* One beam's part of a Ranking. */
typedef struct {
    double *scores;
    int *winners;
    int leaves;
} Tournament;

static Tournament tournament_of(const Ranking *ranking, int beam)
{
    const size_t first = (size_t)beam * (size_t)ranking->leaves;
    return (Tournament){&ranking->scores[first], &ranking->winners[first], ranking->leaves};
}

static double score_of(const Ranking *ranking, int beam, int channel)
{
    const Model *model = ranking->admission->model;
    return channel < model->field.channels &&
                   bits_has(admission_open(ranking->admission, beam), channel)
               ? ranking->sign * model_nsr(model, beam, channel)
               : -(double)INFINITY;
}

static int winner_of(Tournament tournament, int match)
{
    return match < tournament.leaves ? tournament.winners[match] : match - tournament.leaves;
}

static int play(Tournament tournament, int match)
{
    const int lower = winner_of(tournament, 2 * match);
    const int upper = winner_of(tournament, 2 * match + 1);
    return tournament.scores[upper] > tournament.scores[lower] ? upper : lower;
}

static void rescore(const Ranking *ranking, int beam, int channel)
{
    const Tournament tournament = tournament_of(ranking, beam);
    tournament.scores[channel] = score_of(ranking, beam, channel);
    for (int match = (tournament.leaves + channel) / 2; match > 0; match /= 2) {
        const int winner = play(tournament, match);
        if (winner == tournament.winners[match] && winner != channel) {
            return;
        }
        tournament.winners[match] = winner;
    }
}

bool ranking_init(Ranking *ranking, const Admission *admission, bool highest_sinr, Error *error)
{
    const Model *model = admission->model;
    const int beams = model->scenario.beam_count;
    *ranking = (Ranking){.admission = admission, .sign = highest_sinr ? -1 : 1};
    /* Under plan.blocks a closed channel may open again, but few are open at a time. */
    if (model->field.channels <= LEAST_CHANNELS_PER_BEAM * beams ||
        model->scenario.parameters.plan.blocks > 0) {
        return true;
    }
    for (ranking->leaves = 2; ranking->leaves < model->field.channels;) {
        ranking->leaves *= 2;
    }
    ranking->scores = NEW_ARRAY(double, beams * ranking->leaves);
    ranking->winners = NEW_ARRAY(int, beams * ranking->leaves);
    ranking->changes = NEW_ARRAY(int, beams * model->field.channels);
    ranking->changes_seen = NEW_ARRAY(int, beams);
    if (!ranking->scores || !ranking->winners || !ranking->changes || !ranking->changes_seen) {
        return FAIL_MEMORY(error);
    }
    for (int beam = 0; beam < beams; beam++) {
        const Tournament tournament = tournament_of(ranking, beam);
        for (int channel = 0; channel < tournament.leaves; channel++) {
            tournament.scores[channel] = score_of(ranking, beam, channel);
        }
        for (int match = tournament.leaves - 1; match > 0; match--) {
            tournament.winners[match] = play(tournament, match);
        }
    }
    return true;
}

void ranking_free(Ranking *ranking)
{
    free(ranking->scores);
    free(ranking->winners);
    free(ranking->changes);
    free(ranking->changes_seen);
    *ranking = (Ranking){0};
}

void ranking_note(Ranking *ranking, int channel)
{
    if (ranking->leaves > 0 && ranking->sign > 0) {
        ranking->changes[ranking->change_count++] = channel;
    }
}

static int first_of_all(const Ranking *ranking, int beam)
{
    const Model *model = ranking->admission->model;
    double best_score = -INFINITY;
    int best = -1;
    FOR_EACH_BIT (channel, admission_open(ranking->admission, beam), model->scenario.words) {
        const double score = ranking->sign * model_nsr(model, beam, channel);
        if (score > best_score) {
            best_score = score;
            best = channel;
        }
    }
    return best;
}

int ranking_first(const Ranking *ranking, int beam)
{
    const Admission *admission = ranking->admission;
    assert(admission->open_counts[beam] > 0);
    if (ranking->leaves == 0) {
        return first_of_all(ranking, beam);
    }
    const Tournament tournament = tournament_of(ranking, beam);
    for (int *seen = &ranking->changes_seen[beam]; *seen < ranking->change_count; ++*seen) {
        const int channel = ranking->changes[*seen];
        const int twin = channel_twin(&admission->model->scenario.parameters, channel);
        if (bits_has(admission_open(admission, beam), channel)) {
            rescore(ranking, beam, channel);
        }
        if (twin >= 0 && bits_has(admission_open(admission, beam), twin)) {
            rescore(ranking, beam, twin);
        }
    }
    /* No score is now too low, so a winner whose own is right has truly won. */
    while (tournament.scores[tournament.winners[1]] !=
           score_of(ranking, beam, tournament.winners[1])) {
        rescore(ranking, beam, tournament.winners[1]);
    }
    return tournament.winners[1];
}
