#include "beamplan/shell/complete.h"

#include "beamplan/base/bundle.h"
#include "beamplan/base/memory.h"
#include "beamplan/base/suggest.h"
#include "beamplan/shell/call.h"
#include "beamplan/shell/journal.h"

#include <dirent.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

/* The end of a line: its last command, and the word that is being typed. */
typedef struct {
    size_t command;
    size_t word;
    size_t value; /* past the word's "NAME=", if it has one */
    char quote;   /* still open */
    bool in_comment;
} LineEnd;

typedef struct {
    const Session *session;
    Completions found;
    const char *stem; /* what has been typed of the item, without its quotes */
} Completer;

static LineEnd find_end(const char *line)
{
    LineEnd end = {0};
    for (size_t at = 0; line[at]; at++) {
        const char letter = line[at];
        if (letter == '\n' || (letter == ';' && !end.quote && !end.in_comment)) {
            end = (LineEnd){.command = at + 1, .word = at + 1, .value = at + 1};
        } else if (end.quote == '"' && letter == '\\' && line[at + 1]) {
            at++;
        } else if (end.quote) {
            end.quote = (char)(letter == end.quote ? '\0' : end.quote);
        } else if (letter == ' ' || letter == '\t') {
            end.word = end.value = at + 1;
        } else if (letter == '=' && end.value == end.word &&
                   option_name_length(line + end.word) == at - end.word) {
            end.value = at + 1;
        } else if ((letter == '"' || letter == '\'') && at == end.value) {
            end.quote = letter;
        } else {
            end.in_comment |= letter == '#' && at == end.word;
        }
    }
    return end;
}

/* Splits `length` bytes of `text`, after closing `quote`. */
static bool read_part(Words *words, const char *text, size_t length, char quote)
{
    Text part = {0};
    Error unused;
    text_add_bytes(&part, text, length);
    text_add_bytes(&part, &quote, quote != '\0');
    const char *cursor = text_string(&part);
    const bool ok = words_read(words, &cursor, &unused);
    text_free(&part);
    return ok;
}

static void offer_part(Completer *search, const char *item, size_t length, const char *ending)
{
    Completions *found = &search->found;
    const size_t typed = strlen(search->stem);
    if (length < typed || strncasecmp(item, search->stem, typed) != 0) {
        return;
    }
    char **items = array_grow(found->items, &found->capacity, found->count + 1, sizeof *items);
    if (items) {
        found->items = items;
        found->count += asprintf(&items[found->count], "%.*s%s", (int)length, item, ending) >= 0;
    }
}

static void offer(Completer *search, const char *item)
{
    offer_part(search, item, strlen(item), "");
}

static void offer_choices(Completer *search, const char *choices)
{
    const char *choice;
    for (int i = 0, length; choices && (choice = choice_at(choices, i, &length)); i++) {
        offer_part(search, choice, (size_t)length, "");
    }
}

/* First words or, given one, those that may follow it. */
static void offer_commands(Completer *search, const char *family)
{
    const Command *command;
    for (int i = 0; (command = command_at(search->session->commands, i)); i++) {
        const size_t length = strcspn(command->name, " ");
        if (!family) {
            offer_part(search, command->name, length, "");
        } else if (command->name[length] && command_in_family(command, family)) {
            offer(search, command->name + length + 1);
        }
    }
}

static void offer_parameters(Completer *search)
{
    for (int i = 0; i < parameter_count(); i++) {
        offer(search, parameter_at(i)->name);
    }
}

static void offer_axes(Completer *search)
{
    for (int i = 0; i < parameter_count(); i++) {
        offer_part(search, parameter_at(i)->name, strlen(parameter_at(i)->name), "=");
    }
    for (BeamField field = 0; field < BEAM_FIELD_COUNT; field++) {
        if (field != BEAM_TRIM) {
            offer_part(search, beam_field_name(field), strlen(beam_field_name(field)), "=");
        }
    }
    offer_part(search, "scale", strlen("scale"), "=");
}

/* A number has no list to choose from, so it offers its present value to edit, and its word. */
static void offer_values(Completer *search, const char *name)
{
    Error unused;
    const Parameter *parameter = parameter_find(name, &unused);
    if (parameter) {
        offer_choices(search, parameter->choices);
        offer_choices(search, parameter->auto_value == AUTO_NONE ? NULL : "auto");
        Text value = {0};
        parameter_format(parameter, &search->session->scenario.parameters, &value);
        offer(search, text_string(&value));
        text_free(&value);
    }
}

static void offer_files(Completer *search)
{
    const char *slash = strrchr(search->stem, '/');
    const char *base = slash ? slash + 1 : search->stem;
    char folder[PATH_MAX];
    char path[PATH_MAX];
    Error unused;
    snprintf(folder, sizeof folder, "%.*s", (int)(base - search->stem), search->stem);
    DIR *listing =
        call_path(&(Call){.error = &unused}, slash ? folder : ".", path) ? opendir(path) : NULL;
    for (const struct dirent *entry; listing && (entry = readdir(listing));) {
        const char *name = entry->d_name;
        struct stat status;
        if (strncmp(name, base, strlen(base)) == 0 && (name[0] != '.' || base[0] == '.') &&
            fstatat(dirfd(listing), name, &status, 0) == 0 &&
            snprintf(path, sizeof path, "%s%s", folder, name) < PATH_MAX) {
            offer_part(search, path, strlen(path), S_ISDIR(status.st_mode) ? "/" : "");
        }
    }
    if (listing) {
        closedir(listing);
    }
}

static void offer_bundled(Completer *search, const char *extension)
{
    for (const BundledFile *file = bundled_files; file->name; file++) {
        const char *dot = strrchr(file->name, '.');
        if (dot && strcmp(dot, extension) == 0) {
            offer_part(search, file->name, (size_t)(dot - file->name), "");
        }
    }
}

static void offer_from_journal(Completer *search, void (*list)(const Session *session, Text *out))
{
    Text lines = {0};
    list(search->session, &lines);
    for (const char *line = text_string(&lines), *end; (end = strchr(line, '\n')); line = end + 1) {
        offer_part(search, line, (size_t)(end - line), "");
    }
    text_free(&lines);
}

static void offer_selection(void *context, const char *word, size_t length, bool unfinished)
{
    Completer *search = context;
    const int before = search->found.count;
    offer_part(search, word, length, "");
    search->found.unfinished |= unfinished && search->found.count > before;
}

static void offer_argument(Completer *search, const Command *command, const Argument *argument,
                           const char *previous)
{
    const Scenario *scenario = &search->session->scenario;
    switch (argument->kind) {
    case ARGUMENT_TEXT:
        break;
    case ARGUMENT_RECORDED:
        offer_from_journal(search, journal_scenario_names);
        break;
    case ARGUMENT_CHOICE:
        offer_choices(search, argument->choices);
        break;
    case ARGUMENT_REVISION:
        offer_from_journal(search, journal_tag_names);
        break;
    case ARGUMENT_BEAM:
        for (int beam = 0; beam < scenario->beam_count; beam++) {
            offer(search, scenario->beams[beam].name);
        }
        break;
    case ARGUMENT_BEAMS:
        selection_complete(search->stem, scenario, offer_selection, search);
        break;
    case ARGUMENT_TOPIC:
        offer_commands(search, strcasecmp(previous, command->name) == 0 ? NULL : previous);
        if (strcasecmp(previous, command->name) == 0) {
            offer_choices(search, "parameters|selections");
            offer_parameters(search);
        }
        break;
    case ARGUMENT_PARAMETER:
        offer_parameters(search);
        break;
    case ARGUMENT_AXIS:
        offer_axes(search);
        break;
    case ARGUMENT_VALUE:
        offer_values(search, previous);
        break;
    case ARGUMENT_SCENARIO:
        offer_bundled(search, ".scn");
        offer_files(search);
        break;
    case ARGUMENT_SCRIPT:
        offer_bundled(search, ".bp");
        offer_files(search);
        break;
    case ARGUMENT_FILE:
        offer_files(search);
        break;
    }
}

/* The option that `word` sets, or NULL. */
static const Option *option_in(const Command *command, const char *word)
{
    for (const Option *option = command->options; option && option->name; option++) {
        const size_t length = strlen(option->name);
        if (strncasecmp(word, option->name, length) == 0 && word[length] == '=') {
            return option;
        }
    }
    return NULL;
}

/* The next argument. Options come up once there is no argument left that could be meant. */
static void offer_next(Completer *search, const Command *command, const Words *words, int first)
{
    const Argument *argument = command->arguments;
    bool given[MAX_OPTIONS] = {0};
    for (int i = first; i < words->count; i++) {
        const Option *option = words->quoted[i] ? NULL : option_in(command, words->items[i]);
        if (option) {
            given[option - command->options] = true;
        } else if (argument->name && !argument->repeats) {
            argument++;
        }
    }
    if (argument->name) {
        offer_argument(search, command, argument, words->items[words->count - 1]);
    }
    if (!argument->name || (argument->optional && (*search->stem || search->found.count == 0))) {
        for (int i = 0; command->options && command->options[i].name; i++) {
            if (!given[i]) {
                offer_part(search, command->options[i].name, strlen(command->options[i].name), "=");
            }
        }
    }
}

/* `word` is the one being typed, and `after_name` says that the stem follows its "NAME=". */
static void search_after(Completer *search, const Words *words, const char *word, bool after_name)
{
    Error unused;
    int used = 0;
    const Command *command =
        words->count > 0
            ? command_find(search->session->commands, words->items, words->count, &used, &unused)
            : NULL;
    if (after_name) {
        const Option *option = command ? option_in(command, word) : NULL;
        if (option && option->kind == OPTION_FILE) {
            offer_files(search);
        } else if (option && option->kind == OPTION_BEAMS) {
            selection_complete(search->stem, &search->session->scenario, offer_selection, search);
        } else if (option) {
            offer_choices(search, option->choices);
        }
        return;
    }
    if (words->count <= 1) {
        offer_commands(search, words->count ? words->items[0] : NULL);
    }
    if (command) {
        offer_next(search, command, words, used);
    }
}

static bool needs_quotes(const char *item)
{
    Text visible = {0};
    text_add_visible(&visible, item);
    const char *sign = strchr(item, '=');
    const bool needed =
        visible.length != strlen(item) || strpbrk(item, " \"'#;") ||
        (sign && sign[1] && !selection_starts_with_test(item) && option_name_length(item) > 0);
    text_free(&visible);
    return needed;
}

static void quote(char **item)
{
    Text word = {0};
    char *quoted = NULL;
    text_add_word(&word, *item);
    const bool bare = text_string(&word)[0] != '"';
    const int length = (int)word.length - (bare ? 0 : 2);
    const bool folder = (*item)[strlen(*item) - 1] == '/';
    if (!word.failed &&
        asprintf(&quoted, "\"%.*s%s", length, word.bytes + !bare, folder ? "" : "\"") >= 0) {
        free(*item);
        *item = quoted;
    }
    text_free(&word);
}

static int compare_items(const void *a, const void *b)
{
    return strverscmp(*(char *const *)a, *(char *const *)b);
}

/* If one item is quoted all are, so that they still start alike. */
static void tidy(Completions *found, bool quoted)
{
    int kept = 0;
    if (found->count > 1) {
        qsort(found->items, (size_t)found->count, sizeof *found->items, compare_items);
    }
    for (int i = 0; i < found->count; i++) {
        if (kept > 0 && strcmp(found->items[i], found->items[kept - 1]) == 0) {
            free(found->items[i]);
        } else {
            quoted |= needs_quotes(found->items[i]);
            found->items[kept++] = found->items[i];
        }
    }
    found->count = kept;
    for (int i = 0; quoted && i < kept; i++) {
        quote(&found->items[i]);
    }
}

/* True if the last word of the line, such as off=1, only looks like an option. */
static bool is_test(const Session *session, const char *line, const char *word)
{
    const Command *command = complete_command(session, line);
    return command && command->arguments[0].kind == ARGUMENT_BEAMS && !option_in(command, word);
}

Completions complete_line(const Session *session, const char *line)
{
    LineEnd end = find_end(line);
    if (end.value > end.word && !end.quote && is_test(session, line, line + end.word)) {
        end.value = end.word;
    }
    Completer search = {.session = session, .found.start = end.value};
    Words before = {0};
    Words stem = {0};
    if (!end.in_comment && read_part(&before, line + end.command, end.word - end.command, '\0') &&
        read_part(&stem, line + end.value, strlen(line + end.value), end.quote)) {
        search.stem = stem.count > 0 ? stem.items[0] : "";
        search_after(&search, &before, line + end.word, end.value > end.word);
        tidy(&search.found, end.quote != '\0');
    }
    words_free(&before);
    words_free(&stem);
    return search.found;
}

void completions_free(Completions *completions)
{
    for (int i = 0; i < completions->count; i++) {
        free(completions->items[i]);
    }
    free(completions->items);
    *completions = (Completions){0};
}

const Command *complete_command(const Session *session, const char *line)
{
    const LineEnd end = find_end(line);
    const Command *command = NULL;
    Words words = {0};
    Error unused;
    int used;
    if (read_part(&words, line + end.command, strlen(line + end.command), end.quote) &&
        words.count > 0) {
        command = command_find(session->commands, words.items, words.count, &used, &unused);
    }
    words_free(&words);
    return command;
}
