#include "beamplan/network/parameters.h"

#include "beamplan/base/memory.h"
#include "beamplan/base/suggest.h"
#include "beamplan/network/beam.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

_Static_assert(sizeof(LinkDirection) == sizeof(int), "choices are stored through an int");

/* One "A:B" of a list. */
typedef struct {
    double first;
    int second;
} Pair;

typedef struct {
    Pair items[MAX_RINGS];
    int count;
} Pairs;

static const void *value_in(const Parameter *parameter, const Parameters *parameters)
{
    return (const char *)parameters + parameter->offset;
}

static Pairs pairs_of(const Parameter *parameter, const Parameters *parameters)
{
    Pairs pairs = {0};
    if (parameter->kind == PARAMETER_RINGS) {
        const RingList *rings = value_in(parameter, parameters);
        for (; pairs.count < rings->count; pairs.count++) {
            const Ring ring = rings->items[pairs.count];
            pairs.items[pairs.count] = (Pair){ring.radius_m, ring.elements};
        }
    } else {
        const SpacingRules *rules = value_in(parameter, parameters);
        for (; pairs.count < rules->count; pairs.count++) {
            const SpacingRule rule = rules->items[pairs.count];
            pairs.items[pairs.count] = (Pair){rule.distance_pitches, rule.channels};
        }
    }
    return pairs;
}

static bool parse_pairs(const char *text, Range first, int second_max, int most, Pairs *pairs,
                        Error *error)
{
    for (text += strspn(text, " ,"); *text; text += strspn(text, " ,")) {
        char word[64];
        const size_t length = strcspn(text, " ,");
        snprintf(word, sizeof word, "%.*s", (int)length, text);
        text += length;
        char *colon = strchr(word, ':');
        if (!colon || length >= sizeof word) {
            return FAIL(error, "'%s' is not two numbers with a colon between, such as 1.5:1", word);
        }
        if (pairs->count == most) {
            return FAIL(error, "the list may hold at most %d pairs", most);
        }
        *colon = '\0';
        Pair *pair = &pairs->items[pairs->count++];
        if (!quantity_parse(word, first, &pair->first, error) ||
            !integer_parse(colon + 1, 1, second_max, &pair->second, error)) {
            return false;
        }
    }
    return pairs->count > 0 || FAIL(error, "the list is empty");
}

static bool parse_rings(const char *text, RingList *rings, Error *error)
{
    Pairs pairs = {0};
    if (!parse_pairs(text, (Range){UNIT_M, 0.001, 100}, MAX_RING_ELEMENTS, MAX_RINGS, &pairs,
                     error)) {
        return false;
    }
    for (rings->count = 0; rings->count < pairs.count; rings->count++) {
        const Pair pair = pairs.items[rings->count];
        rings->items[rings->count] = (Ring){pair.first, pair.second};
    }
    return true;
}

static bool parse_spacing(const char *text, SpacingRules *rules, Error *error)
{
    Pairs pairs = {0};
    if (strcasecmp(text, "none") != 0 &&
        !parse_pairs(text, (Range){UNIT_NONE, 0.01, 20}, MAX_BAND_CHANNELS, MAX_SPACING_RULES,
                     &pairs, error)) {
        return false;
    }
    for (rules->count = 0; rules->count < pairs.count; rules->count++) {
        const Pair pair = pairs.items[rules->count];
        rules->items[rules->count] = (SpacingRule){pair.first, pair.second};
    }
    return true;
}

static bool parse_trim(const char *text, TrimRange *trim, Error *error)
{
    const Range range = {UNIT_DB, -MAX_TRIM_DB, MAX_TRIM_DB};
    const char *colon = strchr(text, ':');
    char low[64];
    TrimRange parsed;
    if (!colon || colon - text >= (int)sizeof low) {
        return FAIL(error, "'%.80s' is not LOW:HIGH in dB, such as -6:6", text);
    }
    snprintf(low, sizeof low, "%.*s", (int)(colon - text), text);
    if (!quantity_parse(low, range, &parsed.low_db, error) ||
        !quantity_parse(colon + 1, range, &parsed.high_db, error)) {
        return false;
    }
    if (fmod(parsed.low_db, TRIM_STEP_DB) != 0 || fmod(parsed.high_db, TRIM_STEP_DB) != 0) {
        return FAIL(error, "the ends of %.80s must be multiples of %g dB", text, TRIM_STEP_DB);
    }
    if (parsed.low_db > 0 || parsed.high_db < 0) {
        return FAIL(error,
                    "%.80s must run from 0 or less to 0 or more; satellite.eirp shifts all beams",
                    text);
    }
    *trim = parsed;
    return true;
}

/* The word that may stand in place of a number, or NULL. */
static const char *word_of(const Parameter *parameter)
{
    return parameter->kind == PARAMETER_CHOICE ? NULL : parameter->choices;
}

static bool parse_value(const Parameter *parameter, const char *text, void *value, Error *error)
{
    if (word_of(parameter) && strcasecmp(text, word_of(parameter)) == 0) {
        if (parameter->kind == PARAMETER_INTEGER) {
            *(int *)value = 0;
        } else {
            *(double *)value = NAN;
        }
        return true;
    }
    switch (parameter->kind) {
    case PARAMETER_REAL:
        return quantity_parse(text, parameter->range, value, error);
    case PARAMETER_LONGITUDE:
        return coordinate_parse(text, AXIS_LONGITUDE, value, error);
    case PARAMETER_INTEGER:
        return integer_parse(text, (int)parameter->range.min, (int)parameter->range.max, value,
                             error);
    case PARAMETER_CHOICE:
        return choice_parse(parameter->choices, text, value, error);
    case PARAMETER_RINGS:
        return parse_rings(text, value, error);
    case PARAMETER_TRIM:
        return parse_trim(text, value, error);
    case PARAMETER_SPACING:
        break;
    }
    return parse_spacing(text, value, error);
}

bool parameter_parse(const Parameter *parameter, const char *text, Parameters *parameters,
                     Error *error)
{
    void *value = (char *)parameters + parameter->offset;
    const bool is_auto = parameter->auto_value != AUTO_NONE && strcasecmp(text, "auto") == 0;
    if (is_auto) {
        *(double *)value = NAN;
    } else if (!parse_value(parameter, text, value, error)) {
        return FAIL_WITHIN(error, "%s: ", parameter->name);
    }
    parameters->is_auto[parameter->auto_value] = is_auto;
    return true;
}

void parameters_reset(Parameters *parameters)
{
    Error unused;
    *parameters = (Parameters){0};
    for (int i = 0; i < parameter_count(); i++) {
        parameter_parse(parameter_at(i), parameter_at(i)->initial, parameters, &unused);
    }
}

static bool is_list(const Parameter *parameter)
{
    return parameter->kind == PARAMETER_RINGS || parameter->kind == PARAMETER_SPACING;
}

static int choice_of(const Parameter *parameter, const Parameters *parameters)
{
    return *(const int *)value_in(parameter, parameters);
}

double parameter_number(const Parameter *parameter, const Parameters *parameters)
{
    if (parameter->kind == PARAMETER_INTEGER) {
        const int value = *(const int *)value_in(parameter, parameters);
        return value == 0 && word_of(parameter) ? (double)NAN : value;
    }
    if (parameter->kind == PARAMETER_CHOICE || parameter->kind == PARAMETER_TRIM ||
        is_list(parameter)) {
        return NAN;
    }
    return *(const double *)value_in(parameter, parameters);
}

static bool is_its_word(const Parameter *parameter, const Parameters *parameters)
{
    return word_of(parameter) && isnan(parameter_number(parameter, parameters));
}

void parameter_format(const Parameter *parameter, const Parameters *parameters, Text *out)
{
    if (parameter_is_derived(parameter, parameters)) {
        text_add(out, "auto");
    } else if (parameter->kind == PARAMETER_CHOICE) {
        int length = 0;
        const char *choice =
            choice_at(parameter->choices, choice_of(parameter, parameters), &length);
        text_add_bytes(out, choice, (size_t)length);
    } else if (is_list(parameter)) {
        const Pairs pairs = pairs_of(parameter, parameters);
        for (int i = 0; i < pairs.count; i++) {
            text_format(out, "%s%s:%d", i ? " " : "", number_text(pairs.items[i].first).text,
                        pairs.items[i].second);
        }
        text_add(out, pairs.count ? "" : "none");
    } else if (parameter->kind == PARAMETER_TRIM) {
        const TrimRange *trim = value_in(parameter, parameters);
        text_format(out, "%s:%s", number_text(trim->low_db).text, number_text(trim->high_db).text);
    } else if (is_its_word(parameter, parameters)) {
        text_add(out, word_of(parameter));
    } else {
        text_add(out, number_text(parameter_number(parameter, parameters)).text);
    }
}

void parameter_display_figure(const Parameter *parameter, const Parameters *parameters, Text *out)
{
    const Unit unit = is_its_word(parameter, parameters) ? UNIT_NONE : parameter->range.unit;
    const bool derived = parameter_is_derived(parameter, parameters);
    const double number = parameter_number(parameter, parameters);
    if (unit == UNIT_HZ) {
        text_add(out, si_text(number, derived ? 5 : 12, "Hz").text);
        return;
    }
    if (derived) {
        text_format(out, "%.4g", number);
    } else {
        parameter_format(parameter, parameters, out);
    }
    if (unit != UNIT_NONE) {
        text_format(out, " %s", unit_symbol(unit));
    }
}

void parameter_display(const Parameter *parameter, const Parameters *parameters, Text *out)
{
    parameter_display_figure(parameter, parameters, out);
    text_add(out, parameter_is_derived(parameter, parameters) ? " (auto)" : "");
}

void parameter_describe_range(const Parameter *parameter, Text *out)
{
    if (parameter->kind == PARAMETER_CHOICE) {
        text_add(out, parameter->choices);
    } else if (is_list(parameter)) {
        text_add(out,
                 parameter->kind == PARAMETER_RINGS ? "RADIUS:ELEMENTS ..." : "D:n ..., or none");
    } else if (parameter->kind == PARAMETER_TRIM) {
        text_add(out, "LOW:HIGH in dB");
    } else {
        range_describe(parameter->range, out);
        if (word_of(parameter)) {
            text_format(out, ", or %s", word_of(parameter));
        }
        text_add(out, parameter->auto_value == AUTO_NONE ? "" : ", or auto");
    }
}

bool parameter_equal(const Parameter *parameter, const Parameters *a, const Parameters *b)
{
    if (parameter_is_derived(parameter, a) != parameter_is_derived(parameter, b)) {
        return false;
    }
    if (parameter->kind == PARAMETER_CHOICE) {
        return choice_of(parameter, a) == choice_of(parameter, b);
    }
    if (parameter->kind == PARAMETER_TRIM) {
        const TrimRange *left = value_in(parameter, a);
        const TrimRange *right = value_in(parameter, b);
        return left->low_db == right->low_db && left->high_db == right->high_db;
    }
    if (!is_list(parameter)) {
        return parameter_number(parameter, a) == parameter_number(parameter, b) ||
               (is_its_word(parameter, a) && is_its_word(parameter, b));
    }
    const Pairs left = pairs_of(parameter, a);
    const Pairs right = pairs_of(parameter, b);
    bool equal = left.count == right.count;
    for (int i = 0; equal && i < left.count; i++) {
        equal = left.items[i].first == right.items[i].first &&
                left.items[i].second == right.items[i].second;
    }
    return equal;
}

unsigned parameters_effect(const Parameters *a, const Parameters *b)
{
    unsigned effect = AFFECTS_NOTHING;
    for (int i = 0; i < parameter_count(); i++) {
        if (!parameter_equal(parameter_at(i), a, b)) {
            effect |= (unsigned)parameter_at(i)->effect;
        }
    }
    return effect;
}
