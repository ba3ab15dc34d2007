//! The words that people put in headings and labels.

use super::Role;
use crate::format::sheet::Cell;
use crate::format::sheet::csv::is_formula;
use crate::format::value;
use crate::model::calendar::Unit;

/// Whole headings, folded and without spaces. For each role, an earlier list outranks a later one.
const HEADINGS: [(Role, &str); 15] = [
    (Role::Name, "job jobname name task taskname jobs tasks auftrag tache tarea"),
    (
        Role::Name,
        "order ordername orders jobid jobno jobnr jobnumber orderid orderno ordernr ordernumber workorder \
        wo taskid id ref reference batch lot commande pedido auftragsnummer auftragsnr nom nombre",
    ),
    (
        Role::Name,
        "item product part article artikel produkt description title label project sku no nr number",
    ),
    (
        Role::Due,
        "due duedate dueat dueby dueon duedatetime duedates deadline dd dj fallig falligkeit termin \
        liefertermin echeance vencimiento",
    ),
    (
        Role::Due,
        "delivery deliverydate deliverby needby neededby needdate required requiredby requireddate shipby \
        shipdate promised promiseddate promisedate target targetdate finishby lieferdatum livraison entrega d",
    ),
    (Role::DueTime, "duetime"),
    (
        Role::Release,
        "release releasedate releasetime released releaseat ready readydate readytime readyat available \
        availablefrom availableat earliest earlieststart notbefore startafter arrival arrivaltime arrivaldate rj \
        freigabe r",
    ),
    (Role::Weight, "weight weights wj gewicht gewichtung poids peso w"),
    (Role::Weight, "priority prio importance penalty urgency prioritat priorite prioridad"),
    (Role::EarlyWeight, "early earliness alpha holdingcost"),
    (Role::TardyWeight, "late tardy tardiness lateness beta"),
    (
        Role::Duration,
        "duration processing processingtime processtime proctime runtime pj dauer bearbeitungszeit \
        duree duracion",
    ),
    (Role::Duration, "time length work effort worktime jobtime machinetime productiontime zeit p"),
    (Role::Family, "family productfamily jobfamily setupfamily setupgroup familie famille familia"),
    (Role::Ignore, "machine machines resource start end finish"),
];
/// A heading with one of these words is never guessed to be a machine.
const NOT_MACHINES: &str = "quantity quantities qty qnty amount price prices cost costs value revenue margin profit \
    total sum note notes comment comments remark remarks status customer client setup setups changeover slack \
    discount tax stock date year phone zip postcode kg lb lbs mm cm pcs pieces eur usd gbp menge anzahl stuck stuckzahl \
    preis betrag kosten bemerkung quantite prix montant cantidad precio importe aantal";
/// Nor is one that ends in one of these, though "Press no. 2" and "Batch oven" are.
const SELDOM_MACHINES: &str = "id no nr num number code ref index row count units size volume width height depth \
    length diameter thickness mass rate speed percent week month day order po invoice sku item batch lot pallets \
    boxes cases copies pages version rank sequence seq position start end finish lead age score level early late";
const TOTALS: &str = "total totals subtotal sum summe gesamt gesamtsumme zwischensumme somme suma totaal";
const AVERAGES: &str = "average avg mean mittelwert";
const SETUPS: &str = "setup setups changeover changeovers rustzeit rustzeiten";
const INITIAL: &str = "start initial first none idle empty";
const MACHINE_PREFIX: &str = "Machine: ";

#[inline(never)]
fn has(list: &str, word: &str) -> bool {
    list.as_bytes().split(|&byte| byte == b' ').any(|known| known == word.as_bytes())
}

/// The words in lower case and without accents. `dueDate` is two.
pub(super) fn words(text: &str) -> Vec<String> {
    const ACCENTS: [(&str, char); 7] = [
        ("àáâãäÄ", 'a'),
        ("çÇ", 'c'),
        ("èéêëÉ", 'e'),
        ("íîï", 'i'),
        ("ñ", 'n'),
        ("óôõöÖ", 'o'),
        ("úûüÜ", 'u'),
    ];
    let (mut words, mut previous) = (Vec::<String>::new(), ' ');
    for letter in text.chars().take(200).filter(|letter| !('\u{300}'..'\u{370}').contains(letter)) {
        let accent = ACCENTS.iter().find(|accent| !letter.is_ascii() && accent.0.contains(letter));
        let letter = accent.map_or(letter, |accent| accent.1);
        let letter = if letter.is_ascii_alphanumeric()
            || letter > '¿' && !('\u{2000}'..'\u{2c00}').contains(&letter)
        {
            letter
        } else {
            ' '
        };
        let continues = previous != ' ' && !(previous.is_ascii_lowercase() && letter.is_ascii_uppercase());
        match words.last_mut() {
            _ if letter == ' ' => {}
            Some(word) if continues => word.push(letter.to_ascii_lowercase()),
            _ => words.push(letter.to_ascii_lowercase().into()),
        }
        previous = letter;
    }
    words
}

pub(super) fn folded(text: &str) -> String {
    words(text).concat()
}

/// A column's heading, taken apart.
#[derive(Clone, Default)]
pub(super) struct Heading {
    /// Without its unit.
    pub name: String,
    pub unit: Option<Unit>,
    /// What the heading says, and how weakly: 0 is the surest.
    pub role: Option<(Role, usize)>,
}

impl Heading {
    pub fn of(cell: Cell) -> Self {
        if let Some((prefix, name)) = cell.raw.trim_start().split_at_checked(MACHINE_PREFIX.len())
            && prefix.eq_ignore_ascii_case(MACHINE_PREFIX)
        {
            return Self { name: literal(Cell::of(name)), unit: None, role: Some((Role::Machine, 0)) };
        }
        let (name, unit) = split_unit(cell.text());
        let role = match name {
            "" => unit.map(|_| (Role::Duration, HEADINGS.len())),
            "#" => Some((Role::Name, HEADINGS.len())),
            _ => role_of(name),
        };
        let name = if name.is_empty() { cell.text() } else { name };
        Self { name: name.split_whitespace().collect::<Vec<_>>().join(" "), unit, role }
    }

    /// The heading that always reads as this machine.
    pub fn for_machine(name: &str) -> String {
        format!("{MACHINE_PREFIX}{}", protected(name))
    }
}

/// `Press (min)`, `Duration in hours`, `time_h` or `Hours`.
fn split_unit(text: &str) -> (&str, Option<Unit>) {
    let inner = text.trim_end_matches([')', ']']);
    let (name, last) = inner.rsplit_once([' ', '(', '[', '_', '/', '\n']).unwrap_or(("", inner));
    // A letter alone is a unit only in brackets: "d" is a due date, and "press s" a machine.
    match value::unit(last).filter(|_| last.len() > 1 || last == "h" && !name.is_empty() || inner != text) {
        Some(unit) if !(name.is_empty() && last.eq_ignore_ascii_case("day")) => {
            let name = name.trim_end().trim_end_matches(" in").trim_end_matches("(in");
            (name.trim_end_matches([' ', ',', '(', '/', '\r']), Some(unit))
        }
        _ => (text, None),
    }
}

fn role_of(name: &str) -> Option<(Role, usize)> {
    let words = words(name);
    let says = |list: &str| words.iter().any(|word| has(list, word));
    // Machines are often called A, B, C and D.
    let whole = if name.len() == 1 { name.to_owned() } else { words.concat() };
    if let Some(rank) = HEADINGS.iter().position(|(_, list)| !whole.is_empty() && has(list, &whole)) {
        return Some((HEADINGS[rank].0, rank));
    }
    let is_weight = says("weight weights penalty cost priority");
    let is_count = name.ends_with('#') || words.get(1).is_some_and(|word| word == "of") && says("no number");
    let role = match () {
        () if is_weight && says("early earliness") => return Some((Role::EarlyWeight, 0)),
        () if is_weight && says("late tardy tardiness lateness delay") => {
            return Some((Role::TardyWeight, 0));
        }
        () if says("kg g lb lbs t tons tonnes gross net") && says("weight gewicht") => Role::Ignore,
        () if says("due deadline") && !says("amount balance") => Role::Due,
        () if says("release") => Role::Release,
        () if says("weight priority penalty") => Role::Weight,
        () if says(NOT_MACHINES) || name.contains(['$', '€', '£', '%']) => Role::Ignore,
        () if is_count || words.last().is_some_and(|last| has(SELDOM_MACHINES, last)) => Role::Ignore,
        () if words.last().is_some_and(|last| last == "duration")
            && says("job task est estimated planned") =>
        {
            Role::Duration
        }
        () => return None,
    };
    Some((role, HEADINGS.len()))
}

pub(super) fn is_total(label: &str) -> bool {
    let words = words(label);
    words.first().into_iter().chain(words.last()).any(|word| has(TOTALS, word))
}

pub(super) fn is_average(label: &str) -> bool {
    has(AVERAGES, &folded(label))
}

/// Whether a title, a corner cell or a sheet's name announces setups.
pub(super) fn is_setups(label: &str) -> bool {
    let words = words(label);
    has("from tofrom", &words.concat())
        || words.starts_with(&["from".into(), "to".into()])
        || words.iter().any(|word| has(SETUPS, word))
        || words.windows(2).any(|pair| pair[0] == "set" && pair[1].starts_with("up"))
}

/// Whether a row of a setup matrix is for a machine's first job.
pub(super) fn is_initial(label: &str) -> bool {
    words(label).first().is_some_and(|word| has(INITIAL, word))
}

/// Whether a name, as it stands, would be trimmed or taken for something else.
fn is_fragile(name: &str) -> bool {
    let is_label =
        is_total(name) || is_average(name) || is_setups(name) || name.starts_with('(') && is_initial(name);
    is_label || name.contains('\r') || Cell::of(name).text() != name
}

/// An apostrophe before a name means "just this text", as in a spreadsheet. It counts only where
/// it is needed, so that a name like 't Hoekje keeps its own.
fn is_marked(text: &str) -> bool {
    let name = text.trim_start_matches('\'');
    name != text && (is_formula(name) || is_fragile(name))
}

/// The cell that reads back as this name.
pub(super) fn protected(name: &str) -> String {
    let needs_mark = if name.starts_with('\'') { is_marked(name) } else { is_fragile(name) };
    format!("{}{name}", if needs_mark { "'" } else { "" })
}

/// The name in a cell.
pub(super) fn literal(cell: Cell) -> String {
    let raw = cell.raw.trim_start();
    if is_marked(raw) { raw[1..].to_owned() } else { cell.text().replace("\r\n", "\n").replace('\r', "\n") }
}
