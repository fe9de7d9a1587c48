#include "beamplan/geo/selection.h"

#include "beamplan/base/memory.h"
#include "beamplan/base/suggest.h"
#include "beamplan/geo/territory.h"
#include "cells.h"
#include "criterion.h"

#include <fnmatch.h>
#include <stdlib.h>
#include <strings.h>

enum { NAMES_DESCRIBED = 6, MAX_NEAR_RINGS = 1000, MAX_NAME_DIGITS = 18 };

static const char separators[] = ",&";
static const char in_prefix[] = "in:";
static const char near_prefix[] = "near:";

typedef struct {
    const Scenario *scenario;
    const Model *model;
    Error *error;
} Source;

void selection_free(Selection *selection)
{
    free(selection->beams);
    free(selection->chosen);
    *selection = (Selection){0};
}

static bool starts_with(const char *text, const char *prefix)
{
    return strncasecmp(text, prefix, strlen(prefix)) == 0;
}

/* The number that `text` starts with, and where it ends; -1 if there is none. */
static long long leading_number(const char *text, const char **end)
{
    const size_t digits = strspn(text, "0123456789");
    *end = text + digits;
    return digits > 0 && digits <= MAX_NAME_DIGITS ? strtoll(text, NULL, 10) : -1;
}

/* -1 unless the whole name is a number. */
static long long name_number(const char *name)
{
    const char *end;
    const long long number = leading_number(name, &end);
    return *end ? -1 : number;
}

static bool read_range(const char *item, long long *first, long long *last)
{
    const char *dash;
    *first = leading_number(item, &dash);
    *last = *dash == '-' ? name_number(dash + 1) : -1;
    return *first >= 0 && *last >= 0;
}

static bool find_in(const Source *source, const char *name, bool *found)
{
    Outlines outlines;
    Region region = {0};
    const bool ok = outlines_load(&outlines, source->error) &&
                    territory_add(&outlines, name, &region, source->error) &&
                    cells_in(source->scenario, &region, found, source->error);
    region_free(&region);
    outlines_free(&outlines);
    return ok;
}

/* `text` is BEAM:RINGS, or BEAM for one ring. A name may hold colons of its own. */
static bool find_near(const Source *source, char *text, bool *found)
{
    char *colon = strrchr(text, ':');
    int rings = 1;
    int beam;
    if (colon) {
        *colon = '\0';
        if (!integer_parse(colon + 1, 0, MAX_NEAR_RINGS, &rings, source->error)) {
            return FAIL_WITHIN(source->error, "near:BEAM:RINGS: ");
        }
    }
    if (!scenario_require(source->scenario, text, &beam, source->error)) {
        return false;
    }
    cells_near(source->scenario, beam, rings, found);
    return true;
}

static bool find_named(const Source *source, const char *item, bool *found)
{
    const Scenario *scenario = source->scenario;
    long long first;
    long long last;
    const bool is_range = read_range(item, &first, &last);
    const char *pattern = strcasecmp(item, "all") == 0 ? "*" : item;
    int unused;
    if (is_range && last < first) {
        return FAIL(source->error, "the range %s runs backwards; write %lld-%lld", item, last,
                    first);
    }
    if (!is_range && !strpbrk(pattern, "*?[")) {
        return scenario_require(scenario, item, &unused, source->error);
    }
    for (int beam = 0; beam < scenario->beam_count; beam++) {
        const char *name = scenario->beams[beam].name;
        found[beam] = is_range ? name_number(name) >= first && name_number(name) <= last
                               : fnmatch(pattern, name, 0) == 0;
    }
    return true;
}

static bool is_negated(const char *item, const Scenario *scenario)
{
    return item[0] == '!' && scenario_find(scenario, item) < 0;
}

/* Fills `found`, which is [beam]. May cut up `item`. */
static bool find_item(const Source *source, char *item, bool *found)
{
    const int exact = scenario_find(source->scenario, item);
    if (exact >= 0) {
        memset(found, 0, (size_t)source->scenario->beam_count * sizeof *found);
        found[exact] = true;
        return true;
    }
    if (starts_with(item, in_prefix)) {
        return find_in(source, item + strlen(in_prefix), found);
    }
    if (starts_with(item, near_prefix)) {
        return find_near(source, item + strlen(near_prefix), found);
    }
    return strpbrk(item, CRITERION_SIGNS)
               ? criterion_test(item, source->scenario, source->model, found, source->error)
               : find_named(source, item, found);
}

/* `sets` is three arrays of [beam], zeroed; the answer is left in the first. Cuts up `text`. */
static bool evaluate(const Source *source, char *text, bool *sets)
{
    const int count = source->scenario->beam_count;
    bool *in_term = sets + count;
    bool *found = in_term + count;
    for (char *term; (term = strsep(&text, ","));) {
        memset(in_term, true, (size_t)count * sizeof *in_term);
        for (char *item; (item = strsep(&term, "&"));) {
            const bool negated = is_negated(item, source->scenario);
            if (item[negated] == '\0') {
                return FAIL(source->error, "an item of the selection is empty; write it as one "
                                           "word, such as 3-9,12 or in:India&short>0");
            }
            if (!find_item(source, item + negated, found)) {
                return false;
            }
            for (int beam = 0; beam < count; beam++) {
                in_term[beam] &= found[beam] != negated;
            }
        }
        for (int beam = 0; beam < count; beam++) {
            sets[beam] |= in_term[beam];
        }
    }
    return true;
}

bool selection_reads_plan(const char *text, const Scenario *scenario)
{
    if (!strpbrk(text, CRITERION_SIGNS) || scenario_find(scenario, text) >= 0) {
        return false;
    }
    for (; *text; text += strspn(text, separators)) {
        if (criterion_reads_plan(text + (*text == '!'))) {
            return true;
        }
        text += strcspn(text, separators);
    }
    return false;
}

void selection_test_names(Text *out)
{
    criterion_names(out);
}

bool selection_starts_with_test(const char *text)
{
    return criterion_recognise(text);
}

static bool prepare(Selection *selection, const Scenario *scenario, Error *error)
{
    if (!selection->chosen) {
        selection->chosen = NEW_ARRAY(bool, scenario->beam_count);
    }
    return selection->chosen || FAIL_MEMORY(error);
}

static bool choose(Selection *selection, int beam, Error *error)
{
    if (selection->chosen[beam]) {
        return true;
    }
    int *beams =
        array_grow(selection->beams, &selection->capacity, selection->count + 1, sizeof *beams);
    if (!beams) {
        return FAIL_MEMORY(error);
    }
    selection->beams = beams;
    beams[selection->count++] = beam;
    selection->chosen[beam] = true;
    return true;
}

bool selection_add(Selection *selection, const char *text, const Scenario *scenario,
                   const Model *model, Error *error)
{
    if (!prepare(selection, scenario, error)) {
        return false;
    }
    const int exact = scenario_find(scenario, text);
    if (exact >= 0) {
        return choose(selection, exact, error);
    }
    char *copy = strdup(text);
    bool *sets = NEW_ARRAY(bool, 3 * scenario->beam_count);
    bool ok =
        copy && sets ? evaluate(&(Source){scenario, model, error}, copy, sets) : FAIL_MEMORY(error);
    for (int beam = 0; ok && beam < scenario->beam_count; beam++) {
        ok = !sets[beam] || choose(selection, beam, error);
    }
    free(copy);
    free(sets);
    return ok;
}

bool selection_add_beam(Selection *selection, const Scenario *scenario, int beam, Error *error)
{
    return prepare(selection, scenario, error) && choose(selection, beam, error);
}

bool selection_add_all(Selection *selection, const Scenario *scenario, Error *error)
{
    bool ok = prepare(selection, scenario, error);
    for (int beam = 0; ok && beam < scenario->beam_count; beam++) {
        ok = choose(selection, beam, error);
    }
    return ok;
}

static const char *name_at(const Selection *selection, const Scenario *scenario, int index)
{
    return scenario->beams[selection->beams[index]].name;
}

void selection_describe(const Selection *selection, const Scenario *scenario, Text *out)
{
    const int count = selection->count;
    if (count == 0) {
        text_add(out, "no beam");
    } else if (count == 1) {
        text_format(out, "beam %s", name_at(selection, scenario, 0));
    } else if (count == scenario->beam_count) {
        text_format(out, "all %d beams", count);
    } else {
        text_format(out, "%d beams (", count);
        for (int i = 0; i < int_min(count, NAMES_DESCRIBED); i++) {
            text_format(out, "%s%s", i > 0 ? ", " : "", name_at(selection, scenario, i));
        }
        text_add(out, count > NAMES_DESCRIBED ? ", ...)" : ")");
    }
}

/* Puts words after a head that stays the same. */
typedef struct {
    Text word;
    size_t head;
    SelectionOffer *offer;
    void *context;
} Offers;

static void offer_after_head(Offers *offers, const char *item, int length, const char *ending,
                             bool unfinished)
{
    if (offers->word.failed) {
        return;
    }
    offers->word.length = offers->head;
    text_format(&offers->word, "%.*s%s", length, item, ending);
    if (!offers->word.failed) {
        offers->offer(offers->context, offers->word.bytes, offers->word.length, unfinished);
    }
}

static void offer_each(Offers *offers, const char *choices, bool unfinished)
{
    const char *choice;
    for (int length; choices && (choice = choice_at(choices, 0, &length));
         choices = choice[length] ? choice + length + 1 : NULL) {
        offer_after_head(offers, choice, length, "", unfinished);
    }
}

static void offer_beams(Offers *offers, const Scenario *scenario, const char *ending)
{
    for (int beam = 0; beam < scenario->beam_count; beam++) {
        offer_after_head(offers, scenario->beams[beam].name, BEAM_NAME_SIZE, ending, *ending);
    }
}

static void start_offers(Offers *offers, const char *stem, const char *item)
{
    offers->head = (size_t)(item - stem);
    text_clear(&offers->word);
    text_add_bytes(&offers->word, stem, offers->head);
}

void selection_complete(const char *stem, const Scenario *scenario, SelectionOffer *offer,
                        void *context)
{
    Offers offers = {.offer = offer, .context = context};
    Text names = {0};
    const char *item = stem + strlen(stem);
    while (item > stem && !strchr(",&!", item[-1])) {
        item--;
    }
    if (item > stem) {
        offer_beams(&offers, scenario, ""); /* a name may hold a separator */
    }
    start_offers(&offers, stem, item);
    offer_beams(&offers, scenario, "");
    if (starts_with(item, in_prefix)) {
        start_offers(&offers, stem, item + strlen(in_prefix));
        territory_names(&names);
        offer_each(&offers, names.bytes, false);
    } else if (starts_with(item, near_prefix)) {
        start_offers(&offers, stem, item + strlen(near_prefix));
        offer_beams(&offers, scenario, ":");
    } else {
        offer_each(&offers, "all", false);
        offer_each(&offers, "in:|near:", true);
        if (*item) { /* or they would bury the names */
            criterion_names(&names);
            offer_each(&offers, names.bytes, true);
        }
    }
    text_free(&names);
    text_free(&offers.word);
}
