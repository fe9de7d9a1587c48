#include "beamplan/shell/call.h"

#include "beamplan/base/suggest.h"
#include "beamplan/format/text_file.h"
#include "beamplan/network/change.h"
#include "beamplan/shell/overwrite.h"
#include "beamplan/study/sweep.h"
#include "place_words.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static int find_option(const Command *command, const char *name, size_t length)
{
    for (int i = 0; command->options && command->options[i].name; i++) {
        const char *known = command->options[i].name;
        if (strncasecmp(known, name, length) == 0 && known[length] == '\0') {
            return i;
        }
    }
    return -1;
}

/* With `values` NULL, only checks and counts. */
static bool parse_numbers(const char *text, Range range, double *values, int most, int *count,
                          Error *error)
{
    QuantityList list = {text, ',', NULL};
    for (*count = 0; list.next; ++*count) {
        NumberText item;
        double value;
        if (*count == most) {
            return FAIL(error, "give at most %d numbers, with commas between", most);
        }
        if (!quantity_list_take(&list, range, &item, error) ||
            !quantity_parse(item.text, range, values ? &values[*count] : &value, error)) {
            return false;
        }
    }
    return true;
}

static bool parse_option(const Option *option, const char *text, OptionValue *value, Error *error)
{
    int whole = 0;
    switch (option->kind) {
    case OPTION_NUMBER:
        return quantity_parse(text, option->range, &value->number, error);
    case OPTION_INTEGER:
        if (!integer_parse(text, (int)option->range.min, (int)option->range.max, &whole, error)) {
            return false;
        }
        value->number = whole;
        return true;
    case OPTION_NUMBERS:
        return parse_numbers(text, option->range, NULL, 10000, &whole, error);
    case OPTION_LATITUDE:
        return coordinate_parse(text, AXIS_LATITUDE, &value->number, error);
    case OPTION_LONGITUDE:
        return coordinate_parse(text, AXIS_LONGITUDE, &value->number, error);
    case OPTION_CHOICE:
        return choice_parse(option->choices, text, &value->choice, error);
    case OPTION_TEXT:
    case OPTION_FILE:
    case OPTION_BEAMS:
        break;
    }
    return true;
}

static bool fail_with_usage(const Call *call)
{
    Text usage = {0};
    command_usage(call->command, &usage);
    error_append(call->error, "; usage: %s", text_string(&usage));
    text_free(&usage);
    return false;
}

static bool fail_unknown_option(const Call *call, const char *word, size_t length)
{
    char name[48];
    snprintf(name, sizeof name, "%.*s", (int)length, word);
    Suggestion suggestion = {.typed = name};
    for (const Option *option = call->command->options; option->name; option++) {
        suggestion_offer(&suggestion, option->name);
    }
    error_set(call->error, "%s has no option '%s'", call->command->name, name);
    suggestion_append(&suggestion, NULL, call->error);
    return !suggestion.best && fail_with_usage(call);
}

/* Takes the option at `*at`, and the next word too if that is its unit. */
static bool bind_option(Call *call, const Words *words, int *at, size_t name_length)
{
    const char *word = words->items[*at];
    const int index = find_option(call->command, word, name_length);
    if (index < 0) {
        return fail_unknown_option(call, word, name_length);
    }
    const Option *option = &call->command->options[index];
    OptionValue *value = &call->options[index];
    if (value->text) {
        return FAIL(call->error, "%s= is given twice", option->name);
    }
    char with_unit[96];
    const char *text = value->text = word + name_length + 1;
    if (option->kind == OPTION_NUMBER && strlen(text) < 64 && *at + 1 < words->count &&
        unit_accepts(option->range.unit, words->items[*at + 1])) {
        snprintf(with_unit, sizeof with_unit, "%s %s", text, words->items[++*at]);
        text = with_unit;
    }
    return parse_option(option, text, value, call->error) ||
           FAIL_WITHIN(call->error, "%s: ", option->name);
}

static bool is_latitude(const Argument *argument)
{
    return strcmp(argument->name, "LAT") == 0 || strcmp(argument->name, "SOUTH") == 0 ||
           strcmp(argument->name, "NORTH") == 0;
}

/* Makes two arguments of each place that was typed in more words, or with a comma. */
static void join_places(Call *call)
{
    const Argument *arguments = call->command->arguments;
    int most = 0;
    while (arguments[most].name) {
        most++;
    }
    for (int at = 0; at + 1 < most && at < call->count; at++) {
        const char **words = &call->arguments[at];
        NumberText *place = &call->respelt[at];
        const int used = is_latitude(&arguments[at]) && (call->count > most || strchr(*words, ','))
                             ? place_words_join(words, call->count - at, &place[0], &place[1])
                             : 0;
        if (used > 0) {
            memmove(words + 2, words + used, (size_t)(call->count - at - used) * sizeof *words);
            words[0] = place[0].text;
            words[1] = place[1].text;
            call->count += 2 - used;
        }
    }
}

/* Makes a name and a value of one word such as link.loss+=1. */
static void split_change(Call *call)
{
    const Argument *arguments = call->command->arguments;
    for (int at = 0; at < call->count && call->count < MAX_WORDS && arguments[at].name; at++) {
        const char **words = &call->arguments[at];
        const char *sign = arguments[at + 1].kind == ARGUMENT_VALUE ? change_sign_in(*words) : NULL;
        if (sign && sign > *words) {
            NumberText *name = &call->respelt[at];
            snprintf(name->text, sizeof name->text, "%.*s", (int)(sign - *words), *words);
            memmove(words + 1, words, (size_t)(call->count++ - at) * sizeof *words);
            words[0] = name->text;
            words[1] = sign;
        }
    }
}

static bool check_arguments(const Call *call)
{
    int taken = 0;
    for (const Argument *argument = call->command->arguments; argument->name; argument++) {
        int choice;
        if (taken == call->count) {
            if (argument->optional) {
                continue;
            }
            error_set(call->error, "%s is missing", argument->name);
            return fail_with_usage(call);
        }
        if (argument->kind == ARGUMENT_CHOICE &&
            !choice_parse(argument->choices, call->arguments[taken], &choice, call->error)) {
            return false;
        }
        taken = argument->repeats ? call->count : taken + 1;
    }
    if (taken < call->count) {
        error_set(call->error, "'%.80s' is one word too many", call->arguments[taken]);
        return fail_with_usage(call);
    }
    return true;
}

/* A word that only looks like an option: the test off=1, or the axis power=0,1. */
static bool is_argument(const Command *command, const char *word, size_t name_length)
{
    const ArgumentKind kind = command->arguments[0].kind;
    if ((kind != ARGUMENT_BEAMS && kind != ARGUMENT_AXIS) ||
        find_option(command, word, name_length) >= 0) {
        return false;
    }
    NumberText name;
    snprintf(name.text, sizeof name.text, "%.*s", (int)name_length, word);
    return kind == ARGUMENT_AXIS ? sweep_knows(name.text) : selection_starts_with_test(word);
}

bool call_bind(Call *call, const Words *words, int first)
{
    const Option *options = call->command->options;
    for (int at = first; at < words->count; at++) {
        const char *word = words->items[at];
        const size_t length = option_name_length(word);
        if (!options || words->quoted[at] || length == 0 ||
            is_argument(call->command, word, length)) {
            call->arguments[call->count++] = word;
        } else if (!bind_option(call, words, &at, length)) {
            return false;
        }
    }
    for (int i = 0; options && options[i].name; i++) {
        if (options[i].required && !call->options[i].text) {
            error_set(call->error, "%s= is missing", options[i].name);
            return fail_with_usage(call);
        }
    }
    join_places(call);
    split_change(call);
    return check_arguments(call);
}

/* NULL if it was not given. */
static const OptionValue *given(const Call *call, const char *option)
{
    const int index = find_option(call->command, option, strlen(option));
    return index >= 0 && call->options[index].text ? &call->options[index] : NULL;
}

bool call_has(const Call *call, const char *option)
{
    return given(call, option) != NULL;
}

double call_number(const Call *call, const char *option, double otherwise)
{
    const OptionValue *value = given(call, option);
    return value ? value->number : otherwise;
}

int call_integer(const Call *call, const char *option, int otherwise)
{
    return (int)call_number(call, option, otherwise);
}

int call_choice(const Call *call, const char *option, int otherwise)
{
    const OptionValue *value = given(call, option);
    return value ? value->choice : otherwise;
}

const char *call_text(const Call *call, const char *option, const char *otherwise)
{
    const OptionValue *value = given(call, option);
    return value ? value->text : otherwise;
}

bool call_numbers(const Call *call, const char *option, double *values, int most, int *count)
{
    const OptionValue *value = given(call, option);
    *count = 0;
    return !value ||
           parse_numbers(value->text, call->command->options[value - call->options].range, values,
                         most, count, call->error) ||
           FAIL_WITHIN(call->error, "%s: ", option);
}

int call_argument_choice(const Call *call, int argument)
{
    int choice = 0;
    choice_parse(call->command->arguments[argument].choices, call->arguments[argument], &choice,
                 call->error);
    return choice;
}

bool call_beam(const Call *call, int argument, int *beam)
{
    return scenario_require(call->scenario, call->arguments[argument], beam, call->error);
}

static bool add_beams(const Call *call, const char *word, Selection *selection)
{
    const Model *model = NULL;
    if (!call->folder && selection_reads_plan(word, call->scenario) &&
        !(model = call_model(call))) {
        return false;
    }
    return selection_add(selection, word, call->scenario, model, call->error);
}

bool call_select(const Call *call, const char *word, Selection *selection)
{
    const int before = selection->count;
    if (!add_beams(call, word, selection)) {
        return false;
    }
    if (selection->count > before) {
        return true;
    }
    Selection alone = {0}; /* earlier words may have chosen all its beams */
    const bool ok = (before == 0 || add_beams(call, word, &alone)) &&
                    (alone.count > 0 || FAIL(call->error, "no beam matches '%.100s'", word));
    selection_free(&alone);
    return ok;
}

bool call_beams(const Call *call, int argument, Selection *selection)
{
    if (argument >= call->count) {
        return selection_add_all(selection, call->scenario, call->error);
    }
    const int end = call->command->arguments[argument].repeats ? call->count : argument + 1;
    for (int i = argument; i < end; i++) {
        if (!call_select(call, call->arguments[i], selection)) {
            return false;
        }
    }
    return true;
}

bool call_beams_option(const Call *call, const char *option, Selection *selection)
{
    const char *word = call_text(call, option, NULL);
    return word ? call_select(call, word, selection)
                : selection_add_all(selection, call->scenario, call->error);
}

bool call_subject(const Call *call, Selection *selection, Text *subject)
{
    if (!call_beams(call, 0, selection)) {
        return false;
    }
    selection_describe(selection, call->scenario, subject);
    if (subject->failed) {
        return FAIL_MEMORY(call->error);
    }
    subject->bytes[0] = (char)toupper((unsigned char)subject->bytes[0]);
    if (!call->folder) {
        result_integer(call->result, "selected", selection->count);
    }
    return true;
}

bool call_channel(const Call *call, int argument, int *channel)
{
    const Parameters *parameters = &call->scenario->parameters;
    const char *word = call->arguments[argument];
    BitWord set[MAX_CHANNEL_WORDS] = {0};
    if (!strcasestr(word, "hz")) {
        return integer_parse(word, 0, channel_count(parameters) - 1, channel, call->error) ||
               FAIL_WITHIN(call->error, "channel: ");
    }
    if (!channels_read(word, parameters, set, call->error)) {
        return false;
    }
    *channel = bits_next(set, MAX_CHANNEL_WORDS, 0);
    const int second = bits_next(set, MAX_CHANNEL_WORDS, *channel + 1);
    return second < 0 || FAIL(call->error, "%.80s is in both channel %d and channel %d; name one",
                              word, *channel, second);
}

bool call_place(const Call *call, int argument, Place *place)
{
    return coordinate_parse(call->arguments[argument], AXIS_LATITUDE, &place->lat_deg,
                            call->error) &&
           coordinate_parse(call->arguments[argument + 1], AXIS_LONGITUDE, &place->lon_deg,
                            call->error);
}

void call_join(const Call *call, int first, Text *out)
{
    for (int i = first; i < call->count; i++) {
        text_format(out, "%s%s", i > first ? " " : "", call->arguments[i]);
    }
    call->result->out_of_memory |= out->failed;
}

bool call_path(const Call *call, const char *name, char path[PATH_MAX])
{
    const char *home = getenv("HOME");
    int length;
    if (home && strncmp(name, "~/", 2) == 0) {
        length = snprintf(path, PATH_MAX, "%s%s", home, name + 1);
    } else {
        length = snprintf(path, PATH_MAX, "%s%s",
                          call->folder && name[0] != '/' ? call->folder : "", name);
    }
    return length < PATH_MAX || FAIL(call->error, "the path is longer than %d bytes", PATH_MAX - 1);
}

bool call_write(const Call *call, const char *name, const Text *content)
{
    char path[PATH_MAX];
    if (strcmp(name, "-") != 0) {
        return call_path(call, name, path) &&
               overwrite_by_export(call->session, path, content, call->result) &&
               text_file_write(path, content, call->error);
    }
    text_add_bytes(&call->result->output, text_string(content), content->length);
    return !content->failed || FAIL_MEMORY(call->error);
}

Model *call_model(const Call *call)
{
    return session_model(call->session, call->error);
}
