"""Links and proofs share their saved day's fate, and the published days survive damage to their file."""

import time

import pytest

from solver.store import upkeep
from solver.store.backups import backups_of
from solver.store.database import DayStore
from solver.store.errors import Damaged, Gone
from solver.store.published import upkeep as published
from solver.store.recovery import restore
from tests.live.days import Office
from tests.server.serving import a_picture, a_tap
from ui.saving.bookmark import bookmark_of
from ui.saving.save_and_open import open_day, save_if_changed
from ui.shared.workspace import Workspace


def with_proofs(office):
    office.tap("08:20 red done a", note=f"Note-{office.id}")
    office.store.add_proof(office.id, "red", "tap-1", "photo", jpeg=a_picture())
    return office


def traces(office):
    files = b"".join(path.read_bytes() for path in office.store.path.parent.glob("published.*"))
    return f"Note-{office.id}".encode() in files, office.store.proof_folder(office.id).exists()


def test_links_stop_with_a_deleted_day_and_come_back_with_it(client, office):
    path = f"/d/{office.token('red')}/events"
    DayStore().delete(office.id, unless_changed_since="an older version")
    assert client.post(path, a_tap()).status == 200
    DayStore().delete(office.id)
    assert client.post(path, a_tap()).status == 404
    DayStore().bring_back(office.id)
    assert client.post(path, a_tap()).status == 200 and len(office.store.records(office.id)) == 1


def test_the_purge_takes_a_days_taps_and_photos_and_no_others(office, monkeypatch):
    other = with_proofs(Office())
    DayStore().delete(with_proofs(office).id)
    DayStore().purge()
    assert traces(office) == (True, True)
    later = time.time() + 31 * 86400
    monkeypatch.setattr(time, "time", lambda: later)
    DayStore().purge()
    assert (traces(office), traces(other)) == ((False, False), (True, True))


def test_a_day_that_is_deleted_for_good_is_gone_at_once_and_stays_gone(office):
    store, tab = DayStore(), Workspace()
    open_day(tab, with_proofs(office).id)
    upkeep.tend(store)
    store.erase(office.id)
    assert store.entries() and traces(office) == (True, True), "only a deleted day can be erased"
    store.delete(office.id)
    store.erase(office.id)
    assert traces(office) == (False, False) and b"Monday" not in store.path.read_bytes()
    save_if_changed(tab)
    assert bookmark_of(tab).deleted and not store.entries() and not store.deleted()
    assert restore(store) is None, "a day that the backup still has does not count as lost"
    with pytest.raises(Gone):
        store.bring_back(office.id)
    office.store.path.write_bytes(b"damage" * 999)
    published.restore(office.store)
    upkeep.tend(store)
    assert traces(office) == (False, False) and not office.store.days()


def test_upkeep_catches_up_with_a_deletion_that_was_cut_short(office, monkeypatch):
    with monkeypatch.context() as killed:
        killed.setattr(DayStore, "tell_published", lambda _: None)
        DayStore().delete(office.id)
    assert office.store.day(office.id)
    upkeep.tend(DayStore())
    assert not office.store.day(office.id)


def test_drivers_go_on_when_the_saved_days_have_lost_theirs(office):
    with_proofs(office)
    DayStore().path.write_bytes(b"damage" * 999)
    restore(DayStore())
    assert not DayStore().entries() and office.store.day(office.id) and traces(office) == (True, True)


def overwrite_table(office, table):
    with office.store.transaction() as db:
        (page,) = db.execute("SELECT rootpage FROM sqlite_master WHERE name = ?", (table,)).fetchone()
        (size,) = db.execute("PRAGMA page_size").fetchone()
    with office.store.path.open("r+b") as file:
        file.seek((page - 1) * size)
        file.write(b"\xa5" * size)


DAMAGE = {
    "overwritten": lambda office: office.store.path.write_bytes(b"damage" * 999),
    "emptied": lambda office: office.store.path.write_bytes(b""),
    "missing": lambda office: office.store.path.unlink(),
}


@pytest.mark.parametrize("damage", DAMAGE)
def test_damage_stops_no_saving_and_the_backup_brings_the_links_back(client, office, damage):
    path, store = f"/d/{with_proofs(office).token('red')}/events", DayStore()
    upkeep.tend(store)
    assert published.restore(office.store) is None
    assert client.post(path, a_tap(order="d")).status == 403  # the server now has the file open
    DAMAGE[damage](office)
    assert client.post(path, a_tap()).refusal == (503, "unavailable"), "so the phone keeps its tap"
    with pytest.raises(Damaged, match=r"published\.sqlite3 is damaged"):
        office.store.days()
    store.delete(store.copy(office.id).id)
    store.check()
    assert published.restore(office.store).backup == backups_of(office.store.path)[0]
    assert client.post(path, a_tap()).status == 200
    assert len(office.live.records) == 2 and office.store.proofs(office.id)[0].path.exists()


@pytest.mark.parametrize(("table", "version", "taps"), [("settings", 2, 2), ("parts", 1, 2), ("records", 2, 1)])
def test_what_is_newer_than_the_backup_is_kept_if_it_can_be_read(office, table, version, taps):
    withdrawn = with_proofs(office).token("blue")
    backup = published.back_up(office.store)
    office.tap("08:40 red done b")
    office.store.renew_links(office.id, [("vehicle", "blue")])
    office.publish()
    renewed = office.token("blue")
    overwrite_table(office, table)
    with pytest.raises(Damaged):
        published.back_up(office.store)
    outcome = published.restore(office.store)
    assert (outcome.backup.path, outcome.records, outcome.set_aside.exists()) == (backup.path, taps - 1, True)
    assert (office.live.day.version, len(office.live.records)) == (version, taps)
    assert office.store.link(renewed) and not office.store.link(withdrawn)
    office.publish()
    assert office.live.day.version == version + 1
