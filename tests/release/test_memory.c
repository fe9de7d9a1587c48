/* Makes each allocation of a command fail in turn: the program's own, which the linker sends here,
 * and those of Jansson and SQLite. */
#include "support/history_rig.h"

#include "beamplan/format/text_file.h"
#include "beamplan/shell/script.h"

#include <fcntl.h>
#include <sqlite3.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Later allocations are sampled ever more thinly, since long work repeats itself. */
enum { EVERY_ONE_UP_TO = SANITIZED ? 30 : 200 };

typedef struct {
    long failing; /* which allocation, from 1; 0 for none */
    bool lasting; /* all after it fail too */
    long made;
} Shortage;

static Shortage shortage;

static bool refuse(void)
{
    return shortage.failing > 0 && ++shortage.made >= shortage.failing &&
           (shortage.lasting || shortage.made == shortage.failing);
}

#define WRAP(Pointer, name, parameters, arguments)                                                 \
    __typeof__(name) __real_##name, __wrap_##name;                                                 \
    Pointer __wrap_##name parameters                                                               \
    {                                                                                              \
        return refuse() ? NULL : __real_##name arguments;                                          \
    }

WRAP(void *, malloc, (size_t size), (size))
WRAP(void *, calloc, (size_t count, size_t size), (count, size))
WRAP(void *, realloc, (void *old, size_t size), (old, size))
WRAP(void *, reallocarray, (void *old, size_t count, size_t size), (old, count, size))
WRAP(char *, strdup, (const char *text), (text))

static sqlite3_mem_methods sqlite_memory;

static void *sqlite_allocate(int size)
{
    return refuse() ? NULL : sqlite_memory.xMalloc(size);
}

static void *sqlite_reallocate(void *old, int size)
{
    return refuse() ? NULL : sqlite_memory.xRealloc(old, size);
}

static void intercept_libraries(void)
{
    sqlite3_config(SQLITE_CONFIG_GETMALLOC, &sqlite_memory);
    sqlite3_mem_methods methods = sqlite_memory;
    methods.xMalloc = sqlite_allocate;
    methods.xRealloc = sqlite_reallocate;
    sqlite3_config(SQLITE_CONFIG_MALLOC, &methods);
    json_set_alloc_funcs(__wrap_malloc, free);
}

#define NETWORK                                                                                    \
    "set satellite.longitude 90; set band.channels 8\n"                                            \
    "set antenna.type s672; grid rings 1 30 90 demand=2\n"                                         \
    "assign 0 0,4; assign 1 2; assign 4 2,6; pin 0 4\n"

static const char carrier_network[] = NETWORK;
static const char traffic_network[] =
    "set link.direction down; set plan.objective traffic; set plan.trim -1:1\n"
    "set payload.power 20; set plan.effort 0.01\n" NETWORK;

/* The one that is being starved. */
static const char *network = carrier_network;

/* What a user would lose. */
typedef struct {
    Scenario scenario;
    int64_t revision;
    Text file;
} Work;

static Work work_of(const Rig *rig)
{
    Work work = {.scenario = rig_scenario(rig), .revision = journal_revision(&rig->session)};
    Error error;
    assert_ok(text_file_read("work.scn", NULL, &work.file, &error), &error);
    return work;
}

static void work_free(Work *work)
{
    scenario_free(&work->scenario);
    text_free(&work->file);
}

static bool same_file(const Work *a, const Work *b)
{
    return strcmp(text_string(&a->file), text_string(&b->file)) == 0;
}

static void start_again(Rig *rig)
{
    rig_write(rig, "work.scn", network);
    assert_true(rig_restart(rig, (Startup){.scenario = "work.scn"}));
    rig->session.job.threads = 1;
    rig_run(rig, "beam set 3 demand 1; beam rm 6; undo");
}

static void require(bool ok, const char *command, Shortage at, const char *what)
{
    if (!ok) {
        fail_msg("'%s' without allocation %ld%s: %s", command, at.failing,
                 at.lasting ? " or any after" : "", what);
    }
}

/* False once the command has needed fewer allocations than `at` allows. */
static bool try_with(Rig *rig, const char *command, Shortage at, const Work *before,
                     const Work *after)
{
    Result result;
    shortage = at;
    const bool ok = script_run_one(&rig->session, command, &result);
    const bool ran_short = shortage.made >= at.failing;
    shortage = (Shortage){0};
    Work now = work_of(rig);
    require(ok || (ran_short && strstr(result.error.text, "memory")), command, at,
            result.error.text);
    /* The optimiser can do without one of its starting plans, and then ends somewhere else. */
    const bool free_to_differ = ok && strcmp(command, "plan") == 0;
    require(free_to_differ ||
                scenario_equal(&now.scenario, ok ? &after->scenario : &before->scenario),
            command, at, ok ? "it gave another scenario" : "it failed, but changed the scenario");
    require(ok || now.revision == before->revision, command, at, "it failed, but made a revision");
    require(same_file(&now, after) || (!ok && same_file(&now, before)), command, at,
            "the file is damaged");
    require(rig_try(rig, "verify") && integer_of(rig->json, "violations") == 0, command, at,
            text_string(&rig->text));
    if (ok && (now.revision != before->revision || !same_file(&now, before))) {
        require(rig_try(rig, "checkout r2"), command, at, text_string(&rig->text));
        start_again(rig);
    }
    work_free(&now);
    result_free(&result);
    return ran_short;
}

static void starve(const char *const *commands)
{
    Rig *rig = rig_open(NULL);
    const int top = open(".", O_RDONLY | O_CLOEXEC);
    assert_int_equal(chdir(rig_path(rig, "")), 0);
    rig_write(rig, "beams.csv", "beam,lat,lon,demand\n0,30,90,1\nnew,20,80,2\n");
    rig_write(rig, "users.csv", "lat,lon,mbps\n30,90,0.01\n0,0,1\n");
    rig_write(rig, "plan.csv", "beam,channel\n0,3\n2,1\n");
    for (; *commands; commands++) {
        start_again(rig);
        Work before = work_of(rig);
        rig_run(rig, "%s", *commands);
        Work after = work_of(rig);
        for (int lasting = 0; lasting <= 1; lasting++) {
            start_again(rig);
            Shortage at = {.failing = 1, .lasting = lasting};
            while (try_with(rig, *commands, at, &before, &after)) {
                at.failing += 1 + at.failing / EVERY_ONE_UP_TO;
            }
            assert_true(at.failing > 1);
        }
        work_free(&before);
        work_free(&after);
    }
    assert_int_equal(fchdir(top), 0);
    close(top);
    rig_close(rig);
}

#define STARVE(...) starve((const char *[]){__VA_ARGS__, NULL})

TEST(edits_lose_no_work)
{
    STARVE("beam add new 20N 80E demand=2", "beam move 1 31 92", "beam rm 0", "ban 0 0-2",
           "set link.protection 12", "set band.channels 70", "grid rings 1 0 90 demand=1",
           "users random 8", "put modcod A 1 1", "put terminal 30 90",
           "put climate 30 90 40 none none", "grid box 0 80 2 82", "beam off near:1:1",
           "beam scale all 2", "take 2 2");
}

TEST(planning_loses_no_work)
{
    STARVE("plan E2", "plan regular", "plan");
}

TEST(what_ifs_lose_no_work)
{
    STARVE("beam set 0-1,near:0:1&margin>-9 power += 1", "ban in:Asia,0 1", "beam split 2",
           "why 0 1", "sweep demand=1,2 scale=2 beams=0 method=A1", "help selections");
}

TEST(planning_for_traffic_loses_no_work)
{
    network = traffic_network;
    STARVE("plan", "plan changes=2", "beam scale 2 2", "set payload.power 12");
    network = carrier_network;
}

TEST(the_history_loses_no_work)
{
    STARVE("undo", "redo", "checkout r1", "diff r1", "log");
}

TEST(files_lose_no_work)
{
    STARVE("save", "open work.scn", "new", "import beams beams.csv", "import users users.csv",
           "import plan plan.csv", "export plan out.csv", "report out.html r1");
}

TEST(queries_lose_no_work)
{
    STARVE("beams", "why 0", "link 0", "pattern 0", "footprint 0", "help plan",
           "sweep link.loss=1,2 method=A1", "compare A1", "verify", "ring 0", "zone 0",
           "look 30 90", "limits", "availability", "coverage 0", "show link", "histogram",
           "export svg out.svg", "export geojson out.json", "export gxt out.gxt level=3",
           "export field out.csv", "gain s580 gain=50", "orbit count gain=46 ci=25");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(edits_lose_no_work),
        cmocka_unit_test(planning_loses_no_work),
        cmocka_unit_test(the_history_loses_no_work),
        cmocka_unit_test(files_lose_no_work),
        cmocka_unit_test(queries_lose_no_work),
        cmocka_unit_test(what_ifs_lose_no_work),
        cmocka_unit_test(planning_for_traffic_loses_no_work),
    };
    intercept_libraries();
    return cmocka_run_group_tests_name("memory", tests, NULL, NULL);
}
