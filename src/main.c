/* Reads the command line, and starts the workstation or a batch run. */
#include "beamplan/base/memory.h"
#include "beamplan/commands/groups.h"
#include "beamplan/ui/workstation.h"

#include <getopt.h>
#include <locale.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

typedef enum {
    FLAG_JSON = 256,
    FLAG_CSV,
    FLAG_DB,
    FLAG_RESUME,
    FLAG_NO_HISTORY,
    FLAG_THREADS,
    FLAG_NO_VECTORS,
    FLAG_ASCII,
    FLAG_NO_COLOR,
    FLAG_NO_MOUSE,
    FLAG_KEEP_GOING,
    FLAG_VERSION,
} LongFlag;

enum { MAX_INPUTS = 256 };

typedef struct {
    Startup startup;
    WorkstationOptions screen;
    BatchInput inputs[MAX_INPUTS];
    int input_count;
    OutputFormat format;
    Job job;
    bool no_history;
    bool keep_going;
    bool answered; /* --help or --version */
} Invocation;

static const struct option long_flags[] = {
    {"json", no_argument, NULL, FLAG_JSON},
    {"csv", no_argument, NULL, FLAG_CSV},
    {"db", required_argument, NULL, FLAG_DB},
    {"resume", no_argument, NULL, FLAG_RESUME},
    {"no-history", no_argument, NULL, FLAG_NO_HISTORY},
    {"threads", required_argument, NULL, FLAG_THREADS},
    {"no-vectors", no_argument, NULL, FLAG_NO_VECTORS},
    {"ascii", no_argument, NULL, FLAG_ASCII},
    {"no-color", no_argument, NULL, FLAG_NO_COLOR},
    {"no-mouse", no_argument, NULL, FLAG_NO_MOUSE},
    {"keep-going", no_argument, NULL, FLAG_KEEP_GOING},
    {"help", no_argument, NULL, 'h'},
    {"version", no_argument, NULL, FLAG_VERSION},
    {0},
};

static const char usage[] =
    "Usage: beamplan [OPTION...] [SCENARIO]\n"
    "Plan the frequencies of a multibeam geostationary satellite.\n"
    "\n"
    "  -c 'CMD; CMD'   run commands and exit, with no screen\n"
    "  -f SCRIPT       the same from a file; - is standard input\n"
    "  --json          print one JSON object for each command\n"
    "  --csv           print only tables, as CSV\n"
    "  --keep-going    go on after an error\n"
    "  --db FILE       keep the history in this database\n"
    "  --resume        start from the latest revision in the history\n"
    "  --no-history    keep no history on disk\n"
    "  --threads N     use N threads (default: one for each usable processor)\n"
    "  --no-vectors    use no AVX2 instructions\n"
    "  --ascii         draw with ASCII only\n"
    "  --no-color      draw with no colour\n"
    "  --no-mouse      leave the mouse to the terminal\n"
    "  --help          show this\n"
    "  --version       show the version\n"
    "\n"
    "'beamplan -c help' lists the commands. The manual is beamplan(1).\n";

static bool take_flag(Invocation *invocation, int flag, const char *word, Error *error)
{
    switch (flag) {
    case 'c':
    case 'f':
        if (invocation->input_count == MAX_INPUTS) {
            return FAIL(error, "-c and -f may be given at most %d times", MAX_INPUTS);
        }
        invocation->inputs[invocation->input_count++] = (BatchInput){flag == 'f', optarg};
        return true;
    case FLAG_JSON:
    case FLAG_CSV:
        invocation->format = flag == FLAG_JSON ? FORMAT_JSON : FORMAT_CSV;
        return true;
    case FLAG_DB:
        invocation->startup.history.path = optarg;
        return true;
    case FLAG_RESUME:
        invocation->startup.history.resume = true;
        return true;
    case FLAG_NO_HISTORY:
        invocation->no_history = true;
        return true;
    case FLAG_THREADS:
        return integer_parse(optarg, 1, MAX_THREADS, &invocation->job.threads, error) ||
               FAIL_WITHIN(error, "--threads: ");
    case FLAG_NO_VECTORS:
        invocation->job.plain = true;
        return true;
    case FLAG_ASCII:
        invocation->screen.ascii = true;
        return true;
    case FLAG_NO_COLOR:
        invocation->screen.colour = false;
        return true;
    case FLAG_NO_MOUSE:
        invocation->screen.mouse = false;
        return true;
    case FLAG_KEEP_GOING:
        invocation->keep_going = true;
        return true;
    case 'h':
    case FLAG_VERSION:
        fputs(flag == 'h' ? usage : "beamplan " BEAMPLAN_VERSION "\n", stdout);
        invocation->answered = true;
        return true;
    case ':':
        return FAIL(error, "%s needs a value", word);
    default:
        return FAIL(error, "unknown option '%s'", word);
    }
}

static bool parse_invocation(int count, char **words, Invocation *invocation, Error *error)
{
    JournalOptions *history = &invocation->startup.history;
    for (int flag; !invocation->answered &&
                   (flag = getopt_long(count, words, ":c:f:h", long_flags, NULL)) != -1;) {
        if (!take_flag(invocation, flag, words[optind - 1], error)) {
            return false;
        }
    }
    if (invocation->answered) {
        return true;
    }
    if (count - optind > 1) {
        return FAIL(error, "give one scenario, not both '%s' and '%s'", words[optind],
                    words[optind + 1]);
    }
    invocation->startup.scenario = optind < count ? words[optind] : NULL;
    if (history->resume && (invocation->startup.scenario || invocation->no_history)) {
        return FAIL(error, "--resume goes with neither a scenario nor --no-history");
    }
    if (invocation->input_count == 0 &&
        (!isatty(STDIN_FILENO) || invocation->format != FORMAT_TEXT)) {
        invocation->inputs[invocation->input_count++] = (BatchInput){true, "-"};
    }
    if (invocation->input_count == 0 && !isatty(STDOUT_FILENO)) {
        return FAIL(error, "the workstation needs a terminal; use -c or -f to run commands");
    }
    history->on_disk = !invocation->no_history &&
                       (invocation->input_count == 0 || history->path || history->resume);
    return true;
}

int main(int count, char **words)
{
    setlocale(LC_CTYPE, "");  /* and no more: the locale must never change a number */
    signal(SIGXFSZ, SIG_IGN); /* a file too large is an error like a full disk */
    Invocation invocation = {.screen = {.colour = true, .mouse = true},
                             .job.threads = job_default_threads("")};
    Error error;
    if (!parse_invocation(count, words, &invocation, &error)) {
        fprintf(stderr, "beamplan: %s; see 'beamplan --help'\n", error.text);
        return STATUS_USAGE;
    }
    if (invocation.answered) {
        return STATUS_OK;
    }
    Session session;
    session_init(&session, command_groups);
    session.job = invocation.job;
    session.keep_going = invocation.keep_going;
    const ExitStatus status =
        invocation.input_count > 0
            ? batch_run(&session, &invocation.startup, invocation.inputs, invocation.input_count,
                        invocation.format)
            : workstation_run(&session, &invocation.startup, &invocation.screen);
    session_free(&session);
    return (int)status;
}
