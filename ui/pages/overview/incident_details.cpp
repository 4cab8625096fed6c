#include "ui/pages/overview/incident_details.h"

#include "core/present/review/incidents.h"
#include "ui/common/form_dialog.h"
#include "ui/common/theme.h"
#include "ui/plots/trends.h"

#include <QTextBrowser>

namespace shadowpair::pages {
namespace {

QString storyParagraph(const std::string& text, const QString& style = {}) {
    if (text.empty())
        return {};
    return "<p style='margin:0 0 4px 0;" + style + "'>" + qt(text).toHtmlEscaped().replace('\n', "<br>") + "</p>";
}

} // namespace

IncidentDetails::IncidentDetails(Study& study)
    : m_study(study),
      m_story(elastic(named(new QTextBrowser, "incidentStory", "The incident's story"))),
      m_trends(elastic(new Trends(study))) {
    m_story->setFrameShape(QFrame::NoFrame);
    m_story->setTabChangesFocus(true);
    setLayout(across(
        {{down({{m_story, 1}, across({button("nameIncident", "Name and note…", [this] { askForNote(); }), {}})}), 2},
         {m_trends, 3}}));
}

void IncidentDetails::setIncident(const Incident& incident) {
    m_incident = incident;
    QString html;
    if (const IncidentNote* note = noteOf(incident, m_study.document().content().incidentNotes)) {
        html += storyParagraph(note->name, "font-weight:bold");
        html += storyParagraph(note->note, "font-style:italic");
    }
    const IncidentStory story =
        storyOfIncident(incident, m_study.document().shownModel(), *m_study.results().history());
    html += storyParagraph(incidentCause(incident, m_study.document().shownModel()) + ": " + story.circumstances);
    html += storyParagraph(story.cost);
    for (const std::vector<std::string>* sentences : {&story.giveUps, &story.shifts})
        for (const std::string& sentence : *sentences)
            html += storyParagraph(sentence);
    for (const std::string& caution : story.cautions)
        html += storyParagraph(caution, "color:" + theme::mutedText().name());
    m_story->setHtml(html);
    // The trends include what came before and after, for the eye to compare.
    const int around = std::max(10, incident.period.length() / 3);
    m_trends->setView(Period{incident.period.first - around, incident.period.end + around});
    m_trends->setMargin(theme::line() * 4);
}

void IncidentDetails::askForNote() {
    const IncidentNote* known = noteOf(m_incident, m_study.document().content().incidentNotes);
    auto* dialog = new FormDialog("incidentDialog", "Name the incident",
                                  "Both are saved in the study, and stand in its report.", window());
    auto* name = dialog->add("incidentName", "&Name", new QLineEdit(known != nullptr ? qt(known->name) : ""));
    name->setPlaceholderText(qt(incidentCause(m_incident, m_study.document().shownModel())));
    auto* note = dialog->add("incidentNote", "N&ote", new QPlainTextEdit(known != nullptr ? qt(known->note) : ""));
    dialog->run("Save", [this, incident = m_incident, name, note] {
        m_study.document().edit("Name an incident", [&](StudyContent& content) {
            setNote(content.incidentNotes, incident, name->text().trimmed().toStdString(),
                    note->toPlainText().trimmed().toStdString());
        });
    });
}

} // namespace shadowpair::pages
