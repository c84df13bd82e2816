// The word lists, and nothing else. A word may stand in several.

#include "alldiff/tables/inference/words/word_lists.hpp"

namespace alldiff::tables {

std::vector<Language> word_lists() {
  using enum Topic;
  // clang-format off
  return {
    // English
    {"first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth", {
      {free_text,
       "note notes comment comments remark remarks details description why reason reasons "
       "explain describe motivation justification feedback anything questions"},
      {bookkeeping,
       "timestamp completion modified submitted submission respondent collector recorded"},
      {contact, "email mail phone address telephone mobile username login"},
      {total, "total totals sum count average"},
      {given_name, "firstname forename"},
      {family_name, "lastname surname"},
      {choice, "choice preference pref wish 1st 2nd 3rd"},
      {capacity, "capacity capacities seats"},
      {rank, "rank ranking priority prio"},
      {cost,
       "cost costs price score weight profit rating distance utility points penalty benefit bid"},
      {latest, "latest last until till to end max maximum hi high ub upper deadline due"},
      {earliest, "earliest first from start begin min minimum lo low lb lower release arrive arrival"},
      {options,
       "options option values domain available availability allowed possible choices "
       "preferences wishes slots days times dates rooms shifts projects tasks partners"},
      {slot,
       "slot value day time date room shift project task job topic course seat site machine "
       "partner"},
      {name,
       "name names who person people speaker student pupil participant employee worker staff "
       "crew team member teacher candidate applicant volunteer player agent variable var"},
      {id, "id nr number index"},
      {outcome, "assigned allocated allocation result previous current"},
      {rule, "fixed pinned pin locked duration"},
      {ability,
       "can could able suit suits suitable free attend make come work works ok take present "
       "help join want like prefer preferred pick picks select choose order favourite "
       "favorite interested interests willing feasible eligible qualified acceptable "
       "convenient backup reserve alternative fallback"},
      {approval,
       "available availability avail allowed possible options choices preferences wishes good "
       "fine best happy around love enjoy fit fits cover sign signup volunteer offer "
       "whitelist bookable interest attending participate serve commit "
       "accept appeal appeals comfortable consider glad open doable signing register registering "
       "keen enough run manage handle lead host chair review supervise joining "
       "taking choosing applying volunteering preferring unlimited unassigned unused"},
      {things,
       "clubs jobs topics courses sessions workshops activities roles positions tutors "
       "supervisors sections labs groups classes weeks hours periods events electives "
       "modules seminars stations duties places locations papers sites machines timeslots "
       "evenings mornings weekdays"},
      {thing,
       "club session workshop activity role position tutor supervisor advisor mentor section "
       "lab week hour period event elective module seminar station duty place location paper "
       "timeslot depot desk table venue track committee placement subject sport gate route "
       "zone bay bed office hospital company store warehouse area item"},
      {label,
       "cleanup cleaning clean setup teardown closing opening tidying kitchen bar door reception "
       "parking catering cooking dishes laundry garden library canteen registration security "
       "stage sound lights tickets raffle stall cloakroom weekend weekday standby oncall remote "
       "breakfast brunch dinner supper party gala finale final finals rehearsal concert "
       "keynote art arts law music drama dance choir maths math mathematics physics chemistry "
       "biology science history geography economics robotics chess football soccer tennis "
       "swimming rowing judo yoga pottery painting photography coding zoo museum north south "
       "east west central hall harbour harbor airport docks market downtown red green blue "
       "yellow"},
      {noun,
       "aircraft airplane plane helicopter flight vehicle bus train tram taxi lorry boat ship "
       "ferry bike bicycle trailer crane berth dock runway platform terminal garage lane "
       "building floor ward clinic unit wing cabin tent dorm dormitory apartment flat locker "
       "booth stand studio court field pitch pool gym classroom kiosk shop branch factory plant "
       "campus district region territory town village equipment device instrument tool printer "
       "computer laptop server node port channel frequency resource asset sensor robot camera "
       "key colour color costume jersey book novel poem song piece play film movie scene part "
       "character chapter article case client customer account patient ticket contract delivery "
       "trip tour mission assignment chore skill specialty speciality discipline rotation "
       "residency internship apprenticeship thesis essay exam lesson lecture tutorial practical "
       "experiment match game race heat round leg quarter month term season meal dish recipe "
       "gift prize animal horse dog pet mentee coach trainer examiner referee umpire pilot "
       "captain chef cook waiter guard artist actor singer musician athlete runner rider "
       "engineer technician mechanic plumber electrician operator surgeon resident intern "
       "trainee tenant visitor presenter lecturer instructor professor helper employer"},
      {measure, "year age grade gpa semester cohort height experience seniority zip postcode "
       "siblings"},
      {detail,
       "class group form homeroom house gender sex pronouns department dept school major "
       "programme program degree status diet dietary allergies shirt size affiliation "
       "organisation organization city country language title"},
      {trait, "vegetarian vegan consent agree paid confirmed newsletter licence license trained"},
      {exclusion,
       "unavailable unavailability unavailabilities exclude excludes excluded exclusion "
       "exclusions except exception exceptions busy avoid unable impossible forbidden "
       "blocked blackout blacklist conflict conflicts clash clashes absent absence absences "
       "away veto vetoes vetoed dislike dislikes unwanted unsuitable inconvenient ineligible "
       "banned disallowed prohibited deny unavail"},
      {negation, "not cannot cant dont wont never"},
      {denial,
       "no non none off out without least worst bad holiday holidays vacation vacations "
       "leave spouse restriction restrictions constraints commitments booked occupied taken "
       "hate hates refuse reject rejected decline declined skip miss missing unless "
       "omit blocker blockers sick closed elsewhere difficult problematic awkward"},
      {condition, "if unless otherwise"},
      {amount, "many wanted needed required"},
      {company, "with apart together"},
      {grade, "best worst most least top highest lowest"},
      {weekday,
       "monday tuesday wednesday thursday friday saturday sunday mon tue tues wed thu thur "
       "thurs fri sat sun mondays tuesdays wednesdays thursdays fridays saturdays sundays"},
      {calendar,
       "january february march april may june july august september october november "
       "december jan feb mar apr jun jul aug sep sept oct nov dec morning afternoon evening "
       "night noon midday lunch early late am pm"},
      {filler,
       "which what when where how you your yours we our us my me the an of for in on at by "
       "and or is are be will would do should have has this that these those all any each every "
       "please apply tick check put rate list enter indicate following full given family "
       "next one two three kid child camper guest driver van truck car nurse doctor talk "
       "reviewer judge author ta giver"},
    }},
    // German
    {"erst zweit dritt viert fünft sechst", {
      {free_text,
       "bemerkung bemerkungen kommentar kommentare anmerkung anmerkungen warum begründung "
       "sonstiges"},
      {bookkeeping, "zeitstempel fertigstellungszeit änderung"},
      {contact, "telefon adresse benutzername"},
      {total, "summe gesamt anzahl"},
      {given_name, "vorname"},
      {family_name, "nachname familienname"},
      {choice, "wahl wunsch präferenz"},
      {capacity, "kapazität plätze"},
      {rank, "rang priorität"},
      {cost, "kosten preis punkte bewertung"},
      {latest, "bis ende spätestens"},
      {earliest, "von beginn frühestens"},
      {options,
       "verfügbar verfügbarkeit wünsche termine tage zeiten räume schichten projekte themen "
       "optionen möglich mögliche möglichkeiten verfügbarkeiten werte fähigkeiten auswahl"},
      {approval,
       "verfügbar möglich wünsche optionen gern gerne liebsten helfen frei interessieren geht "
       "gehen könntest könnten könnt kommen kommst willst übernimmst übernehmen dabei sortiere"},
      {slot, "termin raum projekt thema"},
      {name, "name sprecher teilnehmer referent schüler mitarbeiter"},
      {outcome, "zugeteilt zuteilung"},
      {rule, "fest dauer"},
      {ability,
       "kann kannst können passt passen zeit möchtest möchten teilnehmen wähle wählen ordne "
       "reihenfolge"},
      {noun,
       "einsatz arbeit dienst lieblings anwesenheit präsenz woche wochen vortrag prüfung "
       "unterricht wunsch"},
      {things, "kurse tagen aufgaben gruppen"},
      {thing, "kurs tag schicht aufgabe ag"},
      {measure, "jahr jahrgang alter stufe matrikelnummer"},
      {detail, "klasse gruppe geschlecht abteilung"},
      {exclusion,
       "ausschluss ausschlüsse ausgeschlossen ausschliessen verhindert abwesend gesperrt "
       "sperrzeiten sperrtermine ausser unmöglich abwesenheit verhinderung"},
      {negation, "nicht nie kein keine keinen"},
      {denial, "fehl sperr krank ruhe ferien ausfall ohne urlaub belegt schlecht ungünstig ungern"},
      {condition, "falls wenn"},
      {company, "mit"},
      {weekday, "montag dienstag mittwoch donnerstag freitag samstag sonntag mo di mi fr sa"},
      {calendar,
       "januar februar märz mai juni juli oktober dezember vormittag nachmittag abend "
       "morgens vormittags nachmittags abends früh spät"},
      {filler,
       "welche welcher welchen wann was du dir dich dein deine sie ihnen ihr ihre ich der "
       "die das den an am in für und oder ist bist sind hast haben bitte es"},
    }},
    // French
    {"premier deuxième troisième quatrième cinquième", {
      {free_text, "remarque remarques commentaire commentaires pourquoi raison"},
      {bookkeeping, "horodateur horodatage"},
      {contact, "courriel téléphone adresse"},
      {total, "total somme"},
      {given_name, "prénom"},
      {choice, "choix vœu voeu préférence souhait"},
      {capacity, "capacité"},
      {rank, "rang priorité"},
      {cost, "coût prix"},
      {latest, "fin"},
      {earliest, "début"},
      {options,
       "disponible disponibles disponibilité disponibilités jours créneaux vœux voeux "
       "préférences projets dates"},
      {name, "nom élève étudiant"},
      {outcome, "affectation"},
      {rule, "durée"},
      {ability,
       "pouvez peux peut conviennent convient venir participer choisissez classez souhaitez "
       "libre"},
      {approval,
       "disponible disponibles dispo disponibilités préférez intéressent voulez arrangent "
       "pourriez pourrais aimeriez vœux voeux possibles libres présent"},
      {things, "ateliers sujets salles activités horaires"},
      {thing, "jour créneau projet atelier sujet salle"},
      {measure, "année âge"},
      {detail, "classe groupe sexe"},
      {exclusion,
       "indisponible indisponibles indisponibilité indisponibilités exclure exclu exclus "
       "sauf empêchements éviter impossible impossibles occupé"},
      {negation, "pas jamais"},
      {denial, "non sans aucun congés"},
      {condition, "si"},
      {company, "avec"},
      {weekday, "lundi mardi mercredi jeudi vendredi samedi dimanche lun mer jeu ven sam dim"},
      {calendar,
       "janvier février mars avril mai juin juillet août septembre octobre novembre décembre "
       "matin midi soir"},
      {filler,
       "quel quels quelle quelles quand vous votre vos tu ton tes je le la les de des du et "
       "ou êtes est ne pour par ordre"},
    }},
    // Spanish
    {"primer segund tercer cuart quint", {
      {free_text, "comentario comentarios observaciones motivo"},
      {bookkeeping, "temporal finalización"},
      {contact, "correo teléfono dirección"},
      {total, "total suma"},
      {family_name, "apellido apellidos"},
      {choice, "opción preferencia elección"},
      {capacity, "capacidad plazas"},
      {rank, "prioridad"},
      {cost, "costo coste precio"},
      {latest, "hasta"},
      {earliest, "desde"},
      {options,
       "disponible disponibles disponibilidad días opciones preferencias turnos horarios "
       "fechas proyectos"},
      {name, "nombre alumno estudiante"},
      {rule, "duración"},
      {ability, "puedes puede puedo vienen convienen asistir elige ordena prefieres"},
      {approval,
       "disponible disponibles disponibilidad bien interesan quieres opciones preferencias "
       "podrías gustaría libre"},
      {things, "talleres temas actividades"},
      {thing, "día turno proyecto taller tema"},
      {measure, "año edad"},
      {detail, "clase grupo"},
      {exclusion,
       "excluir excluido excluidos exclusiones excepto salvo ocupado ocupada ausencias imposible "
       "ausente"},
      {negation, "nunca"},
      {denial, "no sin vacaciones"},
      {condition, "si"},
      {company, "con"},
      {weekday, "lunes martes miércoles jueves viernes sábado domingo"},
      {calendar,
       "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre "
       "diciembre mañana tarde noche"},
      {filler, "qué que cuál cuáles cuándo te tu tus su el la los las de en estás bien por para"},
    }},
    // Dutch
    {"eerste tweede derde vierde vijfde", {
      {free_text, "opmerking opmerkingen waarom toelichting"},
      {bookkeeping, "tijdstempel voltooien"},
      {contact, "telefoon"},
      {total, "totaal aantal"},
      {given_name, "voornaam"},
      {family_name, "achternaam"},
      {choice, "keuze voorkeur"},
      {capacity, "capaciteit"},
      {cost, "kosten"},
      {latest, "tot"},
      {earliest, "vanaf"},
      {options, "beschikbaar beschikbaarheid dagen voorkeuren diensten projecten"},
      {name, "naam leerling deelnemer"},
      {ability, "kun kunt kan komen passen kies"},
      {approval, "beschikbaar beschikbaarheid wil graag schikken vrij voorkeuren"},
      {thing, "dag dienst"},
      {measure, "jaar leeftijd"},
      {detail, "klas groep"},
      {exclusion, "verhinderd afwezig uitsluiten uitgesloten behalve bezet"},
      {negation, "niet geen nooit"},
      {denial, "zonder vakantie"},
      {condition, "als indien"},
      {company, "met"},
      {weekday, "maandag dinsdag woensdag donderdag vrijdag zaterdag zondag"},
      {calendar, "januari februari maart mei augustus ochtend middag avond"},
      {filler, "welke wanneer je jij jouw uw de het een op voor ben bent"},
    }},
    // Italian
    {"prim second terz quart quint", {
      {free_text, "commenti commento perché"},
      {bookkeeping, "cronologiche"},
      {contact, "telefono indirizzo"},
      {total, "totale"},
      {family_name, "cognome"},
      {choice, "scelta preferenza"},
      {capacity, "capacità"},
      {cost, "costo"},
      {options, "disponibile disponibilità giorni preferenze turni progetti"},
      {name, "nome studente"},
      {ability, "puoi può scegli partecipare"},
      {approval, "disponibile disponibilità preferisci libero potresti preferenze"},
      {thing, "giorno progetto"},
      {measure, "anno età"},
      {detail, "classe gruppo"},
      {exclusion, "indisponibile indisponibilità escludi esclusi esclusioni tranne assente "
       "indisponibili impegnato impegnata occupato"},
      {denial, "non senza ferie"},
      {condition, "se"},
      {weekday, "lunedì martedì mercoledì giovedì venerdì sabato domenica"},
      {calendar,
       "gennaio febbraio aprile maggio giugno luglio settembre ottobre dicembre mattina "
       "pomeriggio sera"},
      {filler, "quali quale quando sei il la le di in per tua tuo"},
    }},
    // Portuguese
    {"primeir segund terceir quart quint", {
      {free_text, "comentário comentários observações porquê"},
      {bookkeeping, "carimbo"},
      {contact, "telefone endereço"},
      {family_name, "sobrenome apelido"},
      {choice, "opção escolha preferência"},
      {capacity, "capacidade vagas"},
      {cost, "custo"},
      {options, "disponível disponíveis disponibilidade dias opções horários projetos"},
      {name, "nome aluno"},
      {ability, "pode podes participar"},
      {approval, "disponível disponibilidade prefere poderia opções livre"},
      {thing, "dia projeto"},
      {measure, "ano idade"},
      {detail, "turma"},
      {exclusion, "indisponível indisponíveis indisponibilidade exceto ausente ocupado"},
      {negation, "não"},
      {denial, "sem férias"},
      {condition, "se"},
      {weekday, "feira terça"},
      {calendar,
       "janeiro fevereiro março maio junho julho setembro outubro novembro dezembro manhã "
       "noite"},
      {filler, "quais qual quando você seu sua os as de em que"},
    }},
    // Enough of some other languages to find a header, and to doubt a heading.
    {"", {
      {name,
       "имя фио 姓名 名前 氏名 이름 namn navn nimi nafn imię jméno meno név nume isim όνομα שם الاسم "
       "nama tên ชื่อ"},
      {denial, "inte ikke ej ei nie nem ne nu değil не нет δεν όχι לא لا tidak không"},
    }},
  };
  // clang-format on
}

}  // namespace alldiff::tables
