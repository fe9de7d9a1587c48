/* The layer that shows where in the band each beam's spectrum lies.
 *
 * In a reuse pattern the beams fall into a few groups that share no channel, and each group gets a
 * letter. Any other plan has no such groups, so the band is cut into equal slices, and a beam gets
 * the letter of the slice where it holds most: or of the next best, if a neighbour has that one. A
 * letter is a part of the band, and it is small on the second polarisation. */
#include "beamplan/base/memory.h"
#include "beamplan/format/layers/band.h"
#include "painter.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_GROUPS = 21, MOST_SLICES = GROUP_TINTS };

/* Cells touch when their centres are the root of three radii apart; the next ring is at three. */
static const double neighbour_radii = 2.3;

/* Of one channel. */
typedef struct {
    int leader; /* the lowest channel of most of its holders, or -1 */
    int votes;
    bool leads; /* some beam is in its group */
    int entry;
} Ballot;

/* The beam's carrier of lowest frequency, or -1. */
static int leading_channel(const LayerRequest *request, int beam)
{
    const int lowest = request->figures[beam].lowest_channel;
    if (request->figures[beam].carriers == 0) {
        return -1;
    }
    return scenario_marked(request->scenario, beam, MARK_HELD, lowest)
               ? lowest
               : channel_twin(&request->scenario->parameters, lowest);
}

/* A beam stays in its group when an edit takes its lowest channel, since each channel goes with the
 * one that leads most of its holders (Boyer and Moore's majority vote). */
static void elect_leaders(const LayerRequest *request, Ballot *ballots)
{
    for (int channel = 0; channel < channel_count(&request->scenario->parameters); channel++) {
        ballots[channel].leader = -1;
    }
    for (int beam = 0; beam < request->scenario->beam_count; beam++) {
        const int vote = leading_channel(request, beam);
        FOR_EACH_CARRIER (channel, request->scenario, beam) {
            Ballot *ballot = &ballots[channel];
            ballot->leader = ballot->votes == 0 ? vote : ballot->leader;
            ballot->votes += vote == ballot->leader ? 1 : -1;
        }
    }
}

/* Marks the leaders. True if they make a reuse pattern, or an edited one. */
static bool find_pattern(const LayerRequest *request, Ballot *ballots)
{
    const Scenario *scenario = request->scenario;
    int groups = 0;
    bool apart = true;
    for (int beam = 0; beam < scenario->beam_count; beam++) {
        const int first = leading_channel(request, beam);
        if (first >= 0) {
            Ballot *group = &ballots[ballots[first].leader];
            groups += !group->leads;
            group->leads = true;
        }
        FOR_EACH_CARRIER (channel, scenario, beam) {
            apart &= ballots[channel].leader == ballots[first].leader;
        }
    }
    return groups <= MOST_GROUPS &&
           ((apart && groups != 1) || strcmp(scenario->method, "regular") == 0);
}

/* Where a group's channels lie. */
typedef struct {
    int low; /* in frequency, whatever the polarisation */
    int high;
    int stride;     /* 0 for one channel, and -1 if they are uneven */
    unsigned sides; /* a bit for each polarisation */
} Comb;

static Comb find_comb(const Parameters *parameters, const BitWord *members, int words)
{
    const int frequencies = parameters->band.channels;
    Comb comb = {.low = frequencies};
    int last = -1;
    FOR_EACH_BIT (channel, members, words) {
        if (last >= 0 && last / frequencies == channel / frequencies) {
            comb.stride = comb.stride == 0 || comb.stride == channel - last ? channel - last : -1;
        }
        comb.low = int_min(comb.low, channel % frequencies);
        comb.high = int_max(comb.high, channel % frequencies);
        comb.sides |= 1U << channel / frequencies;
        last = channel;
    }
    return comb;
}

static int add_entry(Layer *layer, const Parameters *parameters, int letter, int side, Comb comb)
{
    static const char *const sides[] = {"", ", pol. 1", ", pol. 2", ", both pol."};
    return legend_add(layer, tint_group(layer->legend_count),
                      (char[]){(char)((side ? 'a' : 'A') + letter), '\0'}, "%s MHz%s",
                      band_range_text(parameters, comb.low, comb.high).text,
                      sides[parameters->band.polarisations == 2 ? comb.sides : 0]);
}

/* A list too long for the legend ends in dots. */
static bool list_channels(LegendEntry *entry, const BitWord *members, int words)
{
    enum { LONGEST_LIST = 14 };
    Text list = {0};
    channels_format(members, words, &list);
    const char *text = text_string(&list);
    const char *comma = list.length > LONGEST_LIST ? memrchr(text, ',', LONGEST_LIST - 2) : NULL;
    WRITE(entry->detail, "ch %.*s%s", (int)(comma ? (size_t)(comma - text) : list.length), text,
          comma ? ",..." : "");
    const bool ok = !list.failed;
    text_free(&list);
    return ok;
}

static const char *ordinal_ending(int number)
{
    static const char *const endings[] = {"th", "st", "nd", "rd"};
    return number % 10 < COUNT_OF(endings) && number / 10 % 10 != 1 ? endings[number % 10] : "th";
}

/* `letters` has one for each frequency, counting from 1. */
static bool describe_groups(Layer *layer, const Scenario *scenario, Ballot *ballots,
                            const int *letters)
{
    const Parameters *parameters = &scenario->parameters;
    const int frequencies = parameters->band.channels;
    int stride = 0;
    int last_worded = -1;
    for (int leader = 0; leader < channel_count(parameters); leader++) {
        if (!ballots[leader].leads) {
            continue;
        }
        BitWord members[MAX_CHANNEL_WORDS] = {0};
        for (int channel = 0; channel < channel_count(parameters); channel++) {
            bits_put(members, channel, channel == leader || ballots[channel].leader == leader);
        }
        const Comb comb = find_comb(parameters, members, scenario->words);
        const int index = ballots[leader].entry = add_entry(
            layer, parameters, letters[leader % frequencies] - 1, leader / frequencies, comb);
        if (leader < frequencies || !ballots[leader - frequencies].leads) {
            WRITE(layer->legend[index].brief, "%s",
                  band_range_text(parameters, comb.low, comb.stride == 1 ? comb.high : comb.low)
                      .text);
            last_worded = index;
        }
        stride = comb.stride == 0                       ? stride
                 : stride == 0 || stride == comb.stride ? comb.stride
                                                        : -1;
        if (!list_channels(&layer->legend[index], members, scenario->words)) {
            return false;
        }
    }
    if (last_worded >= 0) {
        LegendEntry *entry = &layer->legend[last_worded];
        const size_t length = strlen(entry->brief);
        painter_write(entry->brief + length, sizeof entry->brief - length, " MHz");
    }
    if (last_worded + 1 < layer->legend_count) {
        WRITE(layer->legend[layer->legend_count - 1].brief, "pol. 2");
    }
    if (stride > 1) {
        WRITE(layer->note, "every %d%s channel", stride, ordinal_ending(stride));
    } else if (stride < 0) {
        WRITE(layer->note, "with gaps");
    }
    return true;
}

static bool paint_pattern(Layer *layer, const LayerRequest *request, Ballot *ballots)
{
    const Scenario *scenario = request->scenario;
    const Parameters *parameters = &scenario->parameters;
    int *letters = NEW_ARRAY(int, parameters->band.channels);
    for (int channel = 0, count = 0; letters && channel < parameters->band.channels; channel++) {
        const int twin = channel_twin(parameters, channel);
        count += ballots[channel].leads || (twin >= 0 && ballots[twin].leads);
        letters[channel] = count;
    }
    const bool ok = letters && describe_groups(layer, scenario, ballots, letters);
    for (int beam = 0; ok && beam < scenario->beam_count; beam++) {
        const int first = leading_channel(request, beam);
        if (first >= 0) {
            paint_beam(layer, beam, ballots[ballots[first].leader].entry, 0);
        }
    }
    free(letters);
    WRITE(layer->title, "channel groups");
    return ok;
}

/* A beam while the slices are shared out. */
typedef struct {
    int beam;
    int carriers;
    Direction axis;
    double radius_rad;
    int slice;
} Claimant;

/* Those with the least choice go first. */
static int compare_claimants(const void *left, const void *right)
{
    const Claimant *a = left;
    const Claimant *b = right;
    return a->carriers != b->carriers ? a->carriers - b->carriers : a->beam - b->beam;
}

static int slices_a_side(const Parameters *parameters)
{
    return int_min(parameters->band.channels, MOST_SLICES / parameters->band.polarisations);
}

/* Of the slices where the beam has a carrier: the one that the fewest earlier neighbours took, then
 * the one where it has most, then the one nearest the middle of them. */
static int choose_slice(const Scenario *scenario, const Claimant *claimants, int index)
{
    const Claimant *own = &claimants[index];
    const int slices = slices_a_side(&scenario->parameters);
    int held[MOST_SLICES] = {0};
    int taken[MOST_SLICES] = {0};
    double middle = 0;
    FOR_EACH_CARRIER (channel, scenario, own->beam) {
        const int slice = channel * slices / scenario->parameters.band.channels;
        held[slice]++;
        middle += (double)slice / own->carriers;
    }
    for (const Claimant *other = claimants; other < own; other++) {
        taken[other->slice] +=
            square(other->axis.u - own->axis.u) + square(other->axis.v - own->axis.v) <
            square(neighbour_radii * (own->radius_rad + other->radius_rad) / 2);
    }
    int best = 0;
    double least = INFINITY;
    for (int slice = 0; slice < MOST_SLICES; slice++) {
        const double cost =
            (double)taken[slice] * own->carriers - held[slice] + fabs(slice - middle) / MOST_SLICES;
        if (held[slice] > 0 && cost < least) {
            best = slice;
            least = cost;
        }
    }
    return best;
}

static void describe_slices(Layer *layer, const Parameters *parameters)
{
    const int frequencies = parameters->band.channels;
    const int slices = slices_a_side(parameters);
    for (int side = 0; side < parameters->band.polarisations; side++) {
        for (int slice = 0; slice < slices; slice++) {
            add_entry(layer, parameters, slice, side,
                      (Comb){(slice * frequencies + slices - 1) / slices,
                             ((slice + 1) * frequencies - 1) / slices, 1, 1U << side});
        }
    }
    WRITE(layer->legend[layer->legend_count - 1].brief, "pol. 2");
    WRITE(layer->legend[0].lead, "%s", band_range_text(parameters, 0, 0).text);
    WRITE(layer->legend[slices - 1].brief, "%s MHz",
          band_range_text(parameters, frequencies - 1, frequencies - 1).text);
}

static bool paint_slices(Layer *layer, const LayerRequest *request)
{
    const Scenario *scenario = request->scenario;
    Claimant *claimants = NEW_ARRAY(Claimant, scenario->beam_count);
    int count = 0;
    if (!claimants) {
        return false;
    }
    for (int beam = 0; beam < scenario->beam_count; beam++) {
        const Cell *cell = &request->model->payload.cells[beam];
        if (request->figures[beam].carriers > 0) {
            claimants[count++] = (Claimant){beam, request->figures[beam].carriers,
                                            cell->points[CELL_CENTRE], cell->radius_rad, 0};
        }
    }
    qsort(claimants, (size_t)count, sizeof *claimants, compare_claimants);
    describe_slices(layer, &scenario->parameters);
    for (int i = 0; i < count; i++) {
        claimants[i].slice = choose_slice(scenario, claimants, i);
        paint_beam(layer, claimants[i].beam, claimants[i].slice, 0);
    }
    free(claimants);
    WRITE(layer->title, "place in the band");
    return true;
}

bool paint_groups(Layer *layer, const LayerRequest *request)
{
    Ballot *ballots = NEW_ARRAY(Ballot, channel_count(&request->scenario->parameters));
    if (!ballots) {
        return false;
    }
    elect_leaders(request, ballots);
    const bool ok = find_pattern(request, ballots) ? paint_pattern(layer, request, ballots)
                                                   : paint_slices(layer, request);
    free(ballots);
    paint_note_held(layer, request);
    return ok;
}
