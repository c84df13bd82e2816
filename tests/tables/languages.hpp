#pragma once

#include <string>
#include <vector>

namespace alldiff::tables::testing {

/// The wording of a form in one language. Alternatives and lists are separated by '|'.
struct Wording {
  bool known;
  std::string stamp, started, completed, name, mail, group, year, comments, why, lift;
  std::string can, cannot, order, choices, numbered_choice, ranks, earliest, latest, slot, cost;
  std::string days, parts, yes_no_maybe, count;
};

// clang-format off
inline const std::vector<Wording> kWordings{
    {true, "Timestamp", "Start time", "Completion time", "Name|Your name|Student|Full name|What is your name?", "Email Address|E-mail",
     "Class|Tutor group|Department", "Year|Age", "Any comments?|Anything else we should know?|Notes",
     "Why did you pick your first choice?|Tell us about yourself", "Do you need a lift?|Are you new this term?",
     "Which of these suit you?|Available|When can you help?|Options|Tick all that work for you (leave blank if none do)",
     "Unavailable|Which can you NOT do?|Can't make|Exclude|Not possible|Please avoid",
     "Rank the options|Put these in order of preference", "First choice|Second choice|Third choice", "Choice |Pref|Rank |Option ",
     "1st choice|2nd choice|3rd choice|4th choice|5th choice|6th choice", "Earliest|From", "Latest|Until", "Project|Slot", "Cost|Rank",
     "Monday|Tuesday|Wednesday|Thursday|Friday|Saturday", "Morning|Afternoon|Evening", "Yes|No|If need be", "Count"},
    {true, "Zeitstempel", "Startzeit", "Fertigstellungszeit", "Name|Dein Name", "E-Mail-Adresse", "Klasse", "Jahrgang|Alter", "Bemerkungen",
     "Warum ist das dein Erstwunsch?", "Brauchst du eine Mitfahrgelegenheit?", "Wann kannst du?|Verfügbar|Welche Termine passen dir?",
     "Wann kannst du nicht?|Verhindert|Nicht verfügbar", "Ordne die Kurse", "Erstwunsch|Zweitwunsch|Drittwunsch", "Wunsch |Wahl ",
     "1. Wahl|2. Wahl|3. Wahl|4. Wahl|5. Wahl|6. Wahl", "Von", "Bis", "Projekt", "Kosten",
     "Montag|Dienstag|Mittwoch|Donnerstag|Freitag|Samstag", "Vormittag|Nachmittag|Abend", "Ja|Nein|Wenn nötig", "Anzahl"},
    {true, "Horodateur", "Heure de début", "Heure de fin", "Nom|Votre nom", "Adresse e-mail", "Classe", "Année|Âge", "Commentaires",
     "Pourquoi ce choix ?", "Avez-vous une voiture ?", "Quand êtes-vous disponible ?|Disponibilités", "Indisponibilités|Quand ne pouvez-vous pas venir ?",
     "Classez les ateliers", "Premier choix|Deuxième choix|Troisième choix", "Choix |Vœu ",
     "1er choix|2e choix|3e choix|4e choix|5e choix|6e choix", "Début", "Fin", "Projet", "Coût",
     "Lundi|Mardi|Mercredi|Jeudi|Vendredi|Samedi", "Matin|Midi|Soir", "Oui|Non|Si nécessaire", "Nombre"},
    {true, "Marca temporal", "Hora de inicio", "Hora de finalización", "Nombre", "Correo electrónico", "Grupo", "Edad", "Comentarios",
     "Motivo de tu elección", "¿Tienes coche?", "¿Cuándo puedes?|Disponibilidad", "¿Cuándo no puedes?|No disponible",
     "Ordena los talleres", "Primera opción|Segunda opción|Tercera opción", "Opción ",
     "1ª opción|2ª opción|3ª opción|4ª opción|5ª opción|6ª opción", "Desde", "Hasta", "Proyecto", "Coste",
     "Lunes|Martes|Miércoles|Jueves|Viernes|Sábado", "Mañana|Tarde|Noche", "Sí|No|Si es necesario", "Recuento"},
    {false, "Aikaleima", "Alkamisaika", "Valmistumisaika", "Nimi|Osallistuja|Name", "Sähköposti", "Luokka", "Vuosi", "Kommentit",
     "Miksi valitsit tämän?", "Tarvitsetko kyydin?", "Mitkä sopivat sinulle?|Sopivat", "Mitkä eivät sovi?|Esteet",
     "Järjestä kerhot", "Ensimmäinen toive|Toinen toive|Kolmas toive", "Toive ",
     "1. toive|2. toive|3. toive|4. toive|5. toive|6. toive", "Aikaisintaan", "Viimeistään", "Aihe", "Hinta",
     "Maanantai|Tiistai|Keskiviikko|Torstai|Perjantai|Lauantai", "Aamu|Päivä|Ilta", "Kyllä|Ei|Tarvittaessa", "Määrä"},
    {false, "Sygnatura czasowa", "Godzina rozpoczęcia", "Godzina ukończenia", "Imię i nazwisko|Uczeń|Name", "Adres e-mail", "Klasa", "Rok", "Uwagi",
     "Dlaczego ten wybór?", "Czy masz samochód?", "Kiedy możesz?|Terminy", "Kiedy nie możesz?|Wykluczenia",
     "Uszereguj zajęcia", "Pierwszy wybór|Drugi wybór|Trzeci wybór", "Wybór ",
     "1. wybór|2. wybór|3. wybór|4. wybór|5. wybór|6. wybór", "Od", "Do", "Temat", "Koszt",
     "Poniedziałek|Wtorek|Środa|Czwartek|Piątek|Sobota", "Rano|Południe|Wieczór", "Tak|Nie|W razie potrzeby", "Liczba"},
    {false, "タイムスタンプ", "開始時刻", "完了時刻", "名前|参加者", "メール", "クラス", "学年", "備考",
     "選んだ理由", "車はありますか？", "参加できる日", "参加できない日",
     "希望順", "第一希望|第二希望|第三希望", "希望 ",
     "第1希望|第2希望|第3希望|第4希望|第5希望|第6希望", "開始", "終了", "テーマ", "費用",
     "月曜|火曜|水曜|木曜|金曜|土曜", "午前|午後|夜間", "はい|いいえ|必要なら", "合計"},
};
// clang-format on

}  // namespace alldiff::tables::testing
