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
                   .sort = SORT_AUTO};
}

ChoiceName view_choice(const char *choices, int index)
{
    ChoiceName name;
    int length = 0;
    const char *choice = choice_at(choices, index, &length);
    snprintf(name.text, sizeof name.text, "%.*s", length, choice ? choice : "");
    return name;
}

/* A test may have spaces in it, which no command's selection can. */
static bool select_loosely(const char *filter, const Scenario *scenario, const Model *model,
                           Selection *selection, Error *error)
{
    char word[FILTER_SIZE];
    size_t length = 0;
    const bool is_test = strpbrk(filter, "<=>") != NULL && !strchr(filter, ':');
    for (const char *at = filter; *at && length + 1 < sizeof word; at++) {
        word[length] = *at;
        length += !is_test || *at != ' ';
    }
    word[length] = '\0';
    return selection_add(selection, word, scenario, model, error);
}

bool filter_apply(const char *filter, const Scenario *scenario, const Model *model,
                  Selection *selection, Error *error)
{
    if (!selection_add_all(selection, scenario, error)) {
        return false;
    }
    selection->count = 0;
    for (int beam = 0; beam < scenario->beam_count; beam++) {
        selection->chosen[beam] = strcasestr(scenario->beams[beam].name, filter) != NULL;
        if (selection->chosen[beam]) {
            selection->beams[selection->count++] = beam;
        }
    }
    const bool is_only_a_name = !strpbrk(filter, "<=>:");
    return selection->count > 0 || !*filter ||
           select_loosely(filter, scenario, model, selection, error) || is_only_a_name;
}
