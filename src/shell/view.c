#include "beamplan/shell/view.h"

#include "beamplan/base/suggest.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

void view_init(View *view)
{
    *view = (View){.channel = WEAKEST_CHANNEL,
                   .shown = PANE_ALL,
                   .layer = LAYER_AUTO,
                   .centre = {NAN, NAN},
                   .sort = MEASURE_SINR};
}

ChoiceName view_choice(const char *choices, int index)
{
    ChoiceName name;
    int length = 0;
    const char *choice = choice_at(choices, index, &length);
    snprintf(name.text, sizeof name.text, "%.*s", length, choice ? choice : "");
    return name;
}

static bool parse_comparison(BeamFilter *filter, const char *signs, Error *error)
{
    char word[BEAM_NAME_SIZE];
    int measure;
    snprintf(word, sizeof word, "%.*s", (int)strcspn(filter->text, " <=>"), filter->text);
    if (!choice_parse(strchr(MEASURE_CHOICES, '|') + 1, word, &measure, error)) {
        return false;
    }
    const size_t length = strspn(signs, "<=> ");
    filter->measure = (Measure)(measure + 1); /* names are not compared */
    filter->below = memchr(signs, '<', length) != NULL;
    filter->equal = memchr(signs, '=', length) != NULL;
    filter->above = memchr(signs, '>', length) != NULL;
    return quantity_parse(signs + length, (Range){measure_unit(filter->measure), -1e12, 1e12},
                          &filter->value, error);
}

bool filter_parse(const char *text, BeamFilter *filter, Error *error)
{
    BeamFilter parsed = {0};
    if (strlen(text) >= sizeof parsed.text) {
        return FAIL(error, "a filter may have at most %d bytes", BEAM_NAME_SIZE - 1);
    }
    snprintf(parsed.text, sizeof parsed.text, "%s", text);
    const char *signs = strpbrk(text, "<=>");
    if (signs && !parse_comparison(&parsed, signs, error)) {
        return FAIL_WITHIN(error, "filter: ");
    }
    *filter = parsed;
    return true;
}

bool filter_passes(const BeamFilter *filter, const char *name, double value)
{
    if (filter->measure == MEASURE_NAME) {
        return strcasestr(name, filter->text) != NULL;
    }
    return (filter->below && value < filter->value) || (filter->equal && value == filter->value) ||
           (filter->above && value > filter->value);
}
