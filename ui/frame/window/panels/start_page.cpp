#include "ui/frame/window/panels.h"

#include "core/io/study/examples.h"
#include "ui/common/card.h"
#include "ui/common/layouts.h"
#include "ui/frame/window/recent_files.h"

#include <QDir>
#include <QFileInfo>

namespace shadowpair::frame {
namespace {

/// Offers examples and recent files while nothing is open.
class StartPage : public QScrollArea {
public:
    explicit StartPage(MainWindow& window) : m_opener(window.opener()) {
        QBoxLayout* examples = down({captionLabel("Examples", LabelStyle::Heading)});
        for (const Example& example : builtInExamples())
            examples->addWidget(new Card(qt(example.name), qt(example.title), qt(example.summary),
                                         [this, name = qt(example.name)] { m_opener.openExample(name); }));
        examples->addStretch();
        const auto actionCard = [&window](const QString& action, const QString& title, const QString& summary) {
            return new Card(action + "Card", title, summary, [&window, action] { window.trigger(action); });
        };
        QBoxLayout* own = down(
            {captionLabel("Your own", LabelStyle::Heading),
             actionCard("open", "Open…",
                        "A controller (.json, .mdl, .ccf, tables) and its historian files. Or drop them here."),
             actionCard("new", "New controller", "Type or paste variables and gains."),
             captionLabel("Learn", LabelStyle::Heading),
             actionCard("lessons", "Lessons", "Predict, then see: from an active limit to diagnosing an incident."),
             actionCard("simulator", "Simulator", "Be the operator of a running plant, and then review your shift."),
             m_recent,
             {}});
        QBoxLayout* columns = spaced(across({{examples, 1}, {own, 1}}), 24);
        QBoxLayout* sheet = down({captionLabel("ShadowPair", LabelStyle::Title),
                                  plainLabel("See what each MV of an LP-MPC controller is doing, what it usually does, "
                                             "its design intent, and what changed.",
                                             LabelStyle::Muted),
                                  columns});
        setWidget(widgetOf(padded(across({{}, {down({{}, spaced(sheet, 12), {}, {}}), 10}, {}}), 16)));
        setWidgetResizable(true);
        setFrameShape(NoFrame);
        setFocusPolicy(Qt::NoFocus);
    }

protected:
    void showEvent(QShowEvent* event) override {
        clearLayout(*m_recent);
        const QList<QStringList> entries = recentFiles().mid(0, 3);
        if (!entries.isEmpty())
            m_recent->addWidget(captionLabel("Recent", LabelStyle::Heading));
        for (const QStringList& paths : entries)
            m_recent->addWidget(new Card("recent", captionOfFiles(paths),
                                         QDir::toNativeSeparators(QFileInfo(paths.front()).path()),
                                         [this, paths] { m_opener.open(paths); }));
        QScrollArea::showEvent(event);
    }

private:
    Opener& m_opener;
    QBoxLayout* m_recent = down({});
};

} // namespace

QWidget* makeStartPage(MainWindow& window) {
    return new StartPage(window);
}

} // namespace shadowpair::frame
