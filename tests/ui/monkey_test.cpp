#include "core/history/schedule.h"
#include "tests/support/controllers.h"
#include "tests/support/histories.h"
#include "tests/ui/user.h"
#include "ui/common/cell_table.h"
#include "ui/study/edits.h"

#include <QtWidgets>

namespace shadowpair::test {
namespace {

/// Many are refused, as a user's would be.
void editSiteAtRandom(Study& study, VariableRef ref, Dice& dice) {
    std::vector<Field> fields = fieldsOf(ref.kind);
    std::erase_if(fields, [&](Field field) {
        return field <= Field::Ideal && (ref.kind != Kind::Cv || (field != Field::Cost && field != Field::MaxStep));
    });
    if (fields.empty())
        return;
    SettingChange change{{fields[dice.whole(0, count(fields) - 1)], ref}, std::round(dice.between(0, 110))};
    if (change.key.field == Field::Blocked)
        change.value = std::string(blockedName(static_cast<Blocked>(dice.whole(0, 3))));
    else if (change.key.field == Field::Subcontroller)
        change.value = std::string(dice.chance(0.5) ? "A" : "B");
    else if (change.key.field == Field::Transform)
        change.value = std::string(dice.chance(0.5) ? "ln" : "[[0, 0], [50, 80], [100, 100]]");
    if (dice.chance(0.15))
        change.value = {};
    if (const auto names = study.document().model().subcontrollers(); !names.empty() && dice.chance(0.3))
        change = {Signal::switchOf(names[dice.whole(0, count(names) - 1)]), dice.chance(0.4)};
    if (study.results().history() != nullptr && ref.kind == Kind::Mv && dice.chance(0.3)) {
        const SettingChanges wound{{{Field::Blocked, ref},
                                    std::string("BOTH"),
                                    spanOf({0, study.timeCursor().interval() + 1}, *study.results().history())}};
        dice.chance(0.5) ? acceptAmendments(study.document(), wound) : tryAmendments(study.document(), wound, true);
        return;
    }
    study.document().edit("site", [&](StudyContent& content) { applySetting(study.results(), content, change); });
    if (dice.chance(0.5))
        keepWhatIf(study);
}

void editAtRandom(Study& study, Dice& dice) {
    const std::vector<VariableRef> variables = study.document().model().variables();
    if (variables.empty() || dice.chance(0.1)) {
        study.document().editModel("add", [&](Controller& model) {
            model.add(static_cast<Kind>(dice.whole(0, 2)), "N" + std::to_string(dice.whole(0, 999)));
        });
        return;
    }
    const VariableRef ref = variables[dice.whole(0, count(variables) - 1)];
    const Field field = ref.kind == Kind::Ff
                            ? Field::Value
                            : std::array{Field::Low, Field::High,
                                         ref.kind == Kind::Mv ? Field::Cost : Field::Prediction}[dice.whole(0, 2)];
    const SettingChange change{{field, ref}, std::round(dice.between(-20, 110))};
    switch (dice.whole(0, 10)) {
    case 0: study.document().editModel("remove", [&](Controller& model) { model.remove(ref); }); break;
    case 1: study.document().editModel("set", [&](Controller& model) { applyChange(model, change); }); break;
    case 2: treatAsOutOfService(study.document(), ref); break;
    case 3: study.timeCursor().select(ref); break;
    case 4:
    case 5:
    case 6: suppose(study, {change}); break;
    default: editSiteAtRandom(study, ref, dice);
    }
}

void clickAtRandom(MainWindow& window, Dice& dice) {
    QWidget* target = window.childAt(dice.whole(130, 1360), dice.whole(60, 760));
    // Buttons and lists would open menus and dialogs, which wait for an answer.
    if (target == nullptr || target->inherits("QAbstractButton") || target->inherits("QComboBox") ||
        target->inherits("QLabel"))
        return;
    QTest::mouseClick(target, Qt::LeftButton, {}, {dice.whole(1, target->width()), dice.whole(1, target->height())});
}

void actAtRandom(User& user, Dice& dice) {
    Study& study = user.study();
    MainWindow& window = user.window();
    const QStringList commands{
        "undo",        "undo",      "redo",         "cancel", "clearWhatIf", "nextEvent", "previousInterval",
        "startPeriod", "endPeriod", "wholeHistory", "why",    "analyse"};
    const QStringList examples{"stripper", "stripper", "stripper", "paper", "sulphur_unit"};
    const int roll = dice.whole(0, 99);
    if (roll < 7 || !study.document().isOpen())
        window.opener().openExample(examples[dice.whole(0, count(examples) - 1)]);
    else if (roll < 9)
        dice.chance(0.5) ? study.close() : study.closeHistory();
    else if (roll < 25)
        window.showPage(MainWindow::pageNames()[dice.whole(0, count(MainWindow::pageNames()) - 1)]);
    else if (roll < 45)
        editAtRandom(study, dice);
    else if (roll < 65)
        window.trigger(commands[dice.whole(0, count(commands) - 1)]);
    else if (roll < 72)
        study.timeCursor().moveTo(dice.whole(0, 479));
    else if (roll < 75)
        study.timeCursor().pinPeriod(study.results().review() != nullptr && dice.chance(0.5)
                                         ? std::optional(study.timeCursor().period())
                                         : std::nullopt);
    else if (const auto tabs = window.findChildren<QTabWidget*>(); roll < 81)
        tabs[dice.whole(0, count(tabs) - 1)]->setCurrentIndex(dice.whole(0, 3));
    else
        clickAtRandom(window, dice);
}

void checkAgainstAFreshAnalysis(User& user) {
    const Study& study = user.study();
    if (study.results().review() != nullptr) {
        Progress progress;
        const auto history = std::make_shared<const History>(bindHistory(
            *study.document().data().tags, study.document().model(), study.document().content().import.map, progress));
        const Review fresh =
            reviewHistory(study.document().model(), history, study.document().content().source, progress);
        const Tally expected = tally(fresh.actual->analysis, study.timeCursor().period(), study.document().model());
        QCOMPARE(study.timeCursor().tally()->analysed, expected.analysed);
        for (int mv = 0; mv < count(expected.mvs); ++mv)
            for (const auto& [label, intervals] : expected.mvs[mv])
                QCOMPARE(study.timeCursor().tally()->countOf(mv, label), intervals);
    }
    if (const Run* run = study.results().whatIfRun(); run != nullptr && study.timeCursor().snapshot().answered())
        QVERIFY(run->analysis.outcomeAt(study.timeCursor().interval()).labels ==
                study.timeCursor().snapshot().explanation.pairing.labels);
    if (!study.document().isOpen() || !study.timeCursor().snapshot().answered())
        return;
    user.window().showPage("variables");
    User::settle();
    const TextTable shown = user.find<TableView>("mvTable").wholeTable();
    QCOMPARE(shown.size(), study.document().model().mvs.size() + 1);
    for (int mv = 0; mv < count(study.document().model().mvs); ++mv)
        QVERIFY(shown[mv + 1][7].starts_with(
            labelText(study.timeCursor().snapshot().explanation.pairing.labels[mv], study.document().model())));
}

} // namespace

class MonkeyTest : public QObject {
    Q_OBJECT

private slots:
    void randomActsLeaveNoCrashAndNoStaleView_data() {
        QTest::addColumn<unsigned>("seed");
        for (unsigned seed = 1;
             seed <= static_cast<unsigned>(std::max(3, qEnvironmentVariableIntValue("SHADOWPAIR_MONKEY_SEEDS")));
             ++seed)
            QTest::addRow("%u", seed) << seed;
    }
    void randomActsLeaveNoCrashAndNoStaleView() {
        const QFETCH(unsigned, seed);
        Dice dice(seed);
        User user;
        user.window().opener().setGuard([] { return true; });
        user.click("stripper");
        for (int round = 0; round < 12; ++round) {
            for (int acts = 0; acts < 25; ++acts) {
                actAtRandom(user, dice);
                QTest::qWait(dice.chance(0.7) ? 0 : 3);
            }
            User::settle();
            checkAgainstAFreshAnalysis(user);
        }
        user.window().opener().openExample("fractionator");
        user.willAnswer({"Discard"});
        QVERIFY(user.window().close());
    }
};

SHADOWPAIR_SUITE(MonkeyTest);

} // namespace shadowpair::test

#include "monkey_test.moc"
