/* The history on disk: resuming, and files that cannot be used. */
#include "support/history_rig.h"

#include <fcntl.h>
#include <linux/magic.h>
#include <signal.h>
#include <sqlite3.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/vfs.h>
#include <unistd.h>

enum { NOBODY = 65534, PAGE_SIZE = 4096 };
static int file_system;

/* Stands in for the C library's. */
int statfs(const char *file, struct statfs *buf)
{
    (void)file;
    *buf = (struct statfs){.f_type = file_system};
    return 0;
}

/* Leaves a history of three revisions, with 38 beams in the last, and no session using it. */
static Rig *rig_with_work(void)
{
    Rig *rig = rig_open(NULL);
    assert_true(rig_start_on_disk(rig));
    rig_run(rig, "beam rm 1; beam rm 2");
    rig_stop(rig);
    return rig;
}

static void assert_resumes(Rig *rig, int revision, int beams)
{
    assert_true(rig_resume(rig));
    assert_int_equal(journal_revision(&rig->session), revision);
    assert_int_equal(rig->session.scenario.beam_count, beams);
}

static void assert_undo_works(Rig *rig)
{
    Scenario before = rig_scenario(rig);
    rig_run(rig, "beam rm 30; beam rm 31; undo 2");
    assert_true(scenario_equal(&rig->session.scenario, &before));
    scenario_free(&before);
}

/* Just after the failure, with its warning in the rig's text. */
static void assert_goes_on_in_memory(Rig *rig, const char *cause)
{
    assert_contains(rig->text.bytes, cause);
    assert_contains(rig->text.bytes, "Work goes on in memory");
    assert_false(journal_on_disk(&rig->session));
    assert_undo_works(rig);
    assert_null(strstr(rig->text.bytes, "in memory"));
}

static int64_t checksum_of(const char *path)
{
    static unsigned char bytes[1 << 20];
    FILE *file = fopen(path, "rb");
    assert_non_null(file);
    const size_t size = fread(bytes, 1, sizeof bytes, file);
    fclose(file);
    return bytes_checksum((Bytes){bytes, size, false});
}

static void assert_refused_untouched(Rig *rig, const char *cause)
{
    const int64_t checksum = checksum_of(rig_database(rig));
    assert_true(rig_start_on_disk(rig));
    assert_goes_on_in_memory(rig, cause);
    assert_false(rig_resume(rig));
    assert_contains(rig->text.bytes, cause);
    rig_stop(rig);
    assert_int_equal(checksum_of(rig_database(rig)), checksum);
}

TEST(resume_returns_to_where_the_user_stood)
{
    Rig *rig = rig_with_work();
    assert_resumes(rig, 3, 38);
    assert_true(session_modified(&rig->session));
    rig_run(rig, "undo");
    assert_resumes(rig, 2, 39);
    rig_run(rig, "redo; new other; undo");
    assert_resumes(rig, 3, 38);
    assert_string_equal(rig->session.origin.name, "thesis-40");
    rig_close(rig);
}

TEST(there_may_be_nothing_to_resume)
{
    Rig *rig = rig_open(NULL);
    assert_false(rig_resume(rig));
    assert_contains(rig->text.bytes, "nothing to resume");
    assert_int_equal(access(rig_database(rig), F_OK), -1);
    assert_true(rig_start_on_disk(rig));
    assert_true(rig_start_on_disk(rig));
    assert_null(strstr(rig->text.bytes, "resume"));
    assert_false(rig_resume(rig));
    rig_close(rig);
}

TEST(a_look_buries_nothing_and_leaves_nothing)
{
    Rig *rig = rig_with_work();
    const int64_t checksum = checksum_of(rig_database(rig));
    assert_true(rig_start_on_disk(rig));
    assert_contains(rig->text.bytes, "There is work to resume: r3 of thesis-40");
    rig_run(rig, "show");
    assert_true(rig_start_on_disk(rig));
    assert_int_equal(checksum_of(rig_database(rig)), checksum);
    rig_run(rig, "log; diff; scenarios");
    assert_resumes(rig, 3, 38);
    assert_true(rig_start_on_disk(rig));
    assert_int_equal(integer_of(rig_run(rig, "reopen"), "revision"), 3);
    assert_resumes(rig, 3, 38);
    assert_int_equal(rows_in(rig_run(rig, "log")), 3);
    assert_sound(rig_database(rig));
    rig_close(rig);
}

TEST(a_save_under_another_name_is_remembered)
{
    Rig *rig = rig_with_work();
    assert_true(rig_resume(rig));
    rig_run(rig, "save %s", rig_path(rig, "kept.scn"));
    assert_resumes(rig, 3, 38);
    assert_string_equal(rig->session.origin.path, rig_path(rig, "kept.scn"));
    assert_false(session_modified(&rig->session));
    rig_close(rig);
}

TEST(files_of_one_name_keep_their_own_tags_and_work)
{
    Rig *rig = rig_open(NULL);
    const char *top = rig->folder;
    assert_int_equal(mkdir(rig_path(rig, "a"), 0700), 0);
    rig_run(rig, "save %s/a/net.scn; save %s/net.scn", top, top);
    assert_true(rig_start_on_disk(rig));
    const int edited = integer_of(rig_run(rig, "open %s/a/net.scn; beam rm 1", top), "revision");
    rig_run(rig, "tag base; beam rm 2; open %s/net.scn; tag base; beam rm 3; prune net", top);
    assert_int_equal(integer_of(rig->json, "removed"), 0);
    assert_int_equal(rows_in(rig_run(rig, "tag")), 2);
    assert_int_equal(rows_in(rig_run(rig, "scenarios")), 2);
    rig_run(rig, "new");
    assert_contains(rig_fail(rig, "prune net"), "2 files are called 'net'");
    assert_int_equal(integer_of(rig_run(rig, "reopen %s/a/net.scn", top), "revision"), edited + 1);
    assert_int_equal(integer_of(rig_run(rig, "checkout base"), "revision"), edited);
    rig_close(rig);
}

TEST(reopen_finds_the_edits_behind_a_fresh_open)
{
    Rig *rig = rig_with_work();
    assert_true(rig_resume(rig));
    rig_run(rig, "save %s; beam rm 11", rig_path(rig, "mine.scn"));
    for (int named = 0; named < 2; named++) {
        rig_run(rig, "open %s; reopen %s", rig_path(rig, "mine.scn"), named ? "mine" : "");
        assert_int_equal(integer_of(rig->json, "revision"), 4);
    }
    assert_int_equal(integer_of(rig_run(rig, "reopen"), "revision"), 4);
    rig_close(rig);
}

TEST(a_bare_save_spares_a_file_that_has_changed)
{
    Rig *rig = rig_with_work();
    assert_true(rig_resume(rig));
    rig_run(rig, "save %s; beam rm 11", rig_path(rig, "mine.scn"));
    assert_true(rig_resume(rig));
    rig_run(rig, "save; beam rm 12");
    const struct timespec long_ago[] = {{.tv_sec = 1}, {.tv_sec = 1}};
    assert_int_equal(utimensat(AT_FDCWD, rig_write(rig, "mine.scn", "# theirs\n"), long_ago, 0), 0);
    assert_true(rig_resume(rig));
    assert_contains(rig_fail(rig, "save"), "has changed since");
    rig_run(rig, "save %s; save", rig_path(rig, "mine.scn"));
    rig_close(rig);
}

static mode_t mode_of(Rig *rig, const char *name)
{
    struct stat status;
    assert_int_equal(stat(rig_path(rig, name), &status), 0);
    return status.st_mode & 0777;
}

TEST(the_files_are_private)
{
    const mode_t mask = umask(0);
    Rig *rig = rig_open(NULL);
    setenv("XDG_DATA_HOME", rig_path(rig, "data"), 1);
    assert_true(rig_restart(rig, (Startup){.history.on_disk = true}));
    rig_run(rig, "beam rm 1");
    assert_int_equal(mode_of(rig, "data/beamplan"), 0700);
    assert_int_equal(mode_of(rig, "data/beamplan/history.db"), 0600);
    assert_int_equal(mode_of(rig, "data/beamplan/history.db-wal"), 0600);
    assert_int_equal(mode_of(rig, "data/beamplan/history.db-shm"), 0600);

    unsetenv("XDG_DATA_HOME");
    setenv("HOME", rig->folder, 1);
    assert_true(rig_restart(rig, (Startup){.history.on_disk = true}));
    assert_int_equal(mode_of(rig, ".local/share/beamplan/history.db"), 0600);

    rig_write(rig, "history.db", "");
    assert_true(rig_start_on_disk(rig));
    assert_int_equal(mode_of(rig, "history.db"), 0600);
    umask(mask);
    rig_close(rig);
}

/* Leaves the change in the write-ahead log, as a program that was killed would. */
static void change_and_vanish(const char *path, const char *sql)
{
    sqlite3 *connection = NULL;
    assert_int_equal(sqlite3_open(path, &connection), SQLITE_OK);
    sqlite3_db_config(connection, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, NULL);
    assert_int_equal(sqlite3_exec(connection, sql, NULL, NULL, NULL), SQLITE_OK);
    sqlite3_close(connection);
}

TEST(strangers_are_left_untouched)
{
    Rig *rig = rig_open(NULL);
    change_and_vanish(rig_database(rig), "PRAGMA journal_mode = WAL; CREATE TABLE t (x)");
    assert_int_equal(chmod(rig_database(rig), 0644), 0);
    const int64_t checksum = checksum_of(rig_path(rig, "history.db-wal"));
    assert_refused_untouched(rig, "another program's database");
    assert_int_equal(checksum_of(rig_path(rig, "history.db-wal")), checksum);
    assert_int_equal(mode_of(rig, "history.db"), 0644);

    rig_write(rig, "history.db", "set link.loss 3\n");
    assert_refused_untouched(rig, "not a database");
    assert_true(rig_restart(rig, (Startup){.history = {true, rig->folder, false}}));
    assert_goes_on_in_memory(rig, "not a regular file");
    assert_true(rig_restart(rig, (Startup){.history = {true, rig_path(rig, "no/h.db"), false}}));
    assert_goes_on_in_memory(rig, "No such file");
    rig_close(rig);
}

TEST(a_newer_history_is_left_untouched)
{
    Rig *rig = rig_with_work();
    change_and_vanish(rig_database(rig), "PRAGMA user_version = 99");
    const int64_t checksum = checksum_of(rig_path(rig, "history.db-wal"));
    assert_refused_untouched(rig, "a newer beamplan");
    assert_int_equal(checksum_of(rig_path(rig, "history.db-wal")), checksum);
    sql_run(rig_database(rig), "PRAGMA wal_checkpoint");
    assert_refused_untouched(rig, "version 99");
    rig_close(rig);

    rig = rig_with_work();
    assert_true(rig_resume(rig));
    sql_run(rig_database(rig), "PRAGMA user_version = 99");
    rig_run(rig, "beam rm 3");
    assert_goes_on_in_memory(rig, "a newer beamplan");
    assert_string_equal(sql_run(rig_database(rig), "SELECT count(*) FROM revision"), "3");
    rig_close(rig);
}

TEST(a_corrupt_file_is_named_whichever_page_is_hit)
{
    for (int page = 0, pages = 1; page < pages; page++) {
        Rig *rig = rig_with_work();
        char junk[PAGE_SIZE - 100];
        memset(junk, 0xA5, sizeof junk);
        const int file = open(rig_database(rig), O_WRONLY);
        pages = (int)(lseek(file, 0, SEEK_END) / PAGE_SIZE);
        assert_int_equal(pwrite(file, junk, sizeof junk, page ? page * PAGE_SIZE : 100),
                         sizeof junk);
        close(file);
        assert_true(rig_start_on_disk(rig));
        bool named = strstr(rig->text.bytes, "corrupt");
        static const char *const steps[] = {"beam rm 1", "tag a", "beam rm 2", "undo", "prune x"};
        for (int i = 0; i < COUNT_OF(steps); i++) {
            assert_true(rig_try(rig, "%s", steps[i]) || i >= 3);
            named |= strstr(rig->text.bytes, "corrupt") != NULL;
        }
        assert_true(named || journal_on_disk(&rig->session));
        assert_true(named || page > 1);
        assert_undo_works(rig);
        rig_close(rig);
    }
}

TEST(a_damaged_revision_is_an_error_and_spares_the_others)
{
    static const char *const damage[] = {
        "UPDATE snapshot SET checksum = checksum + 1 WHERE revision = 3",
        "UPDATE snapshot SET data = substr(data, 2) WHERE revision = 3",
        "UPDATE snapshot SET base = 3 WHERE revision = 3",
        "UPDATE snapshot SET terminals = 7 WHERE revision = 3",
        "DELETE FROM snapshot WHERE revision = 3",
    };
    for (int i = 0; i < COUNT_OF(damage); i++) {
        Rig *rig = rig_with_work();
        sql_run(rig_database(rig), damage[i]);
        assert_false(rig_resume(rig));
        assert_contains(rig->text.bytes, "revision 3 cannot be restored");
        assert_true(rig_start_on_disk(rig));
        assert_contains(rig_fail(rig, "checkout 3"), "revision 3 cannot be restored");
        rig_run(rig, "checkout 2");
        rig_close(rig);
    }
}

TEST(a_read_only_history_can_still_be_resumed)
{
    for (int with_log = 0; with_log < 2; with_log++) {
        Rig *rig = rig_with_work();
        if (with_log) {
            change_and_vanish(rig_database(rig), "UPDATE opening SET name = 'logged'");
            assert_int_equal(unlink(rig_path(rig, "history.db-shm")), 0);
            assert_int_equal(chmod(rig_path(rig, "history.db-wal"), 0444), 0);
        }
        assert_int_equal(chmod(rig_database(rig), 0444) + chmod(rig->folder, 0555), 0);
        const uid_t user = geteuid(); /* permissions do not bind root */
        if (user == 0 && seteuid(NOBODY) != 0) {
            rig_close(rig);
            skip();
        }
        const bool resumed = rig_resume(rig);
        assert_int_equal(seteuid(user) + chmod(rig->folder, 0700), 0);
        assert_true(resumed);
        assert_string_equal(rig->session.origin.name, with_log ? "logged" : "thesis-40");
        assert_goes_on_in_memory(rig, "read-only");
        assert_int_equal(integer_of(rig_run(rig, "undo 2"), "served"), 160);
        rig_close(rig);
    }
}

/* A limit on the size of files stands in for a full disk. Returns the old one. */
static rlim_t limit_files(rlim_t bytes)
{
    struct rlimit limit;
    signal(SIGXFSZ, SIG_IGN);
    getrlimit(RLIMIT_FSIZE, &limit);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){bytes, limit.rlim_max});
    return limit.rlim_cur;
}

TEST(a_disk_may_be_full_from_the_start)
{
    Rig *rig = rig_with_work();
    const rlim_t usual = limit_files(0);
    const bool resumed = rig_resume(rig);
    limit_files(usual);
    assert_true(resumed);
    assert_int_equal(rig->session.scenario.beam_count, 38);
    assert_goes_on_in_memory(rig, "File too large");
    rig_close(rig);
}

TEST(a_disk_may_fill_in_mid_session)
{
    Rig *rig = rig_with_work();
    assert_true(rig_resume(rig));
    const rlim_t usual = limit_files(100000);
    int edits = 0;
    bool ok = true;
    while (ok && edits < 100 && journal_on_disk(&rig->session)) {
        ok = rig_try(rig, "set plan.seed %d", ++edits);
    }
    limit_files(usual);
    assert_true(ok);
    assert_in_range(edits, 2, 99);
    assert_goes_on_in_memory(rig, "File too large");
    assert_int_equal(integer_of(rig_run(rig, "undo %d", edits + 2), "served"), 160);
    assert_resumes(rig, 3 + edits - 1, 38);
    assert_sound(rig_database(rig));
    rig_close(rig);
}

TEST(a_failure_is_told_even_if_the_command_that_met_it_fails)
{
    Rig *rig = rig_with_work();
    assert_true(rig_start_on_disk(rig));
    assert_int_equal(unlink(rig_database(rig)), 0);
    assert_contains(rig_fail(rig, "undo"), "nothing to undo");
    rig_run(rig, "beam rm 3");
    assert_goes_on_in_memory(rig, "moved or removed");
    rig_close(rig);
}

static void assert_no_write_ahead_log(int type)
{
    Rig *rig = rig_with_work();
    file_system = type;
    assert_resumes(rig, 3, 38);
    assert_contains(rig->text.bytes, "NFS");
    rig_run(rig, "beam rm 3");
    assert_int_equal(access(rig_path(rig, "history.db-wal"), F_OK), -1);
    assert_int_equal(access(rig_path(rig, "history.db-shm"), F_OK), -1);
    assert_int_equal(mode_of(rig, "history.db-journal"), 0600);
    assert_resumes(rig, 4, 37);
    file_system = 0;
    rig_close(rig);
}

TEST(a_network_file_system_gets_no_write_ahead_log)
{
    assert_no_write_ahead_log(NFS_SUPER_MAGIC);
    assert_no_write_ahead_log(FUSE_SUPER_MAGIC);
    assert_no_write_ahead_log(V9FS_MAGIC);
}

TEST(two_sessions_keep_their_own_places)
{
    Rig *rig = rig_with_work();
    Rig *other = rig_open(NULL);
    assert_true(rig_resume(rig));
    assert_true(rig_restart(other, (Startup){.history = {true, rig_database(rig), true}}));
    rig_run(rig, "beam rm 10");
    rig_run(other, "beam rm 20; beam rm 21");
    assert_int_equal(integer_of(rig_run(rig, "undo"), "revision"), 3);
    assert_int_equal(integer_of(rig_run(rig, "redo"), "revision"), 4);
    rig_run(other, "prune thesis-40");
    assert_undo_works(rig);
    assert_true(journal_on_disk(&rig->session));
    rig_close(other);
    assert_resumes(rig, 7, 37);
    assert_sound(rig_database(rig));
    rig_close(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(resume_returns_to_where_the_user_stood),
        cmocka_unit_test(there_may_be_nothing_to_resume),
        cmocka_unit_test(a_look_buries_nothing_and_leaves_nothing),
        cmocka_unit_test(a_save_under_another_name_is_remembered),
        cmocka_unit_test(the_files_are_private),
        cmocka_unit_test(strangers_are_left_untouched),
        cmocka_unit_test(a_newer_history_is_left_untouched),
        cmocka_unit_test(a_corrupt_file_is_named_whichever_page_is_hit),
        cmocka_unit_test(a_damaged_revision_is_an_error_and_spares_the_others),
        cmocka_unit_test(a_read_only_history_can_still_be_resumed),
        cmocka_unit_test(a_disk_may_be_full_from_the_start),
        cmocka_unit_test(a_disk_may_fill_in_mid_session),
        cmocka_unit_test(a_failure_is_told_even_if_the_command_that_met_it_fails),
        cmocka_unit_test(a_network_file_system_gets_no_write_ahead_log),
        cmocka_unit_test(two_sessions_keep_their_own_places),
        cmocka_unit_test(files_of_one_name_keep_their_own_tags_and_work),
        cmocka_unit_test(reopen_finds_the_edits_behind_a_fresh_open),
        cmocka_unit_test(a_bare_save_spares_a_file_that_has_changed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
