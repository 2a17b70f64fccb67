//! The header section (ISO 10303-21, clause 8).

use std::time::{Duration, SystemTime};

use super::{AFTER_HEADER, is_type_name};
use crate::{Fault, Finding, Parameter, Position, ReadError, Schema};

/// One record of the header, such as `FILE_NAME(…)`.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct HeaderRecord {
    /// The record's keyword in upper case, such as `FILE_NAME`.
    pub name: String,
    /// The values between its parentheses, in order.
    pub parameters: Vec<Parameter>,
    /// Where the record starts in the file; `None` for one that a program added.
    pub position: Option<Position>,
}

impl HeaderRecord {
    /// A record to add to [`Header::records`]. `name` may be in any letter case.
    pub fn new(name: &str, parameters: Vec<Parameter>) -> Self {
        Self { name: name.to_ascii_uppercase(), parameters, position: None }
    }

    /// Whether its name would be read back as that of a record.
    pub(super) fn is_well_named(&self) -> bool {
        let mut reserved = AFTER_HEADER.iter().chain(&["ENDSEC", "HEADER"]);
        is_type_name(&self.name) && !reserved.any(|it| it.eq_ignore_ascii_case(&self.name))
    }
}

impl PartialEq for HeaderRecord {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name && self.parameters == other.parameters
    }
}

/// The header of an exchange file: who wrote it, when, and for which schema.
///
/// ```
/// use step_runtime::{Header, HeaderField};
///
/// let mut header = Header::new("ifc4");
/// header.set(HeaderField::Author, "Ada");
/// assert_eq!(header.get(HeaderField::Author), ["Ada"]);
/// assert_eq!(header.schemas(), ["IFC4"]);
/// ```
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Header {
    /// The records in the order of the file, also those that the standard does not require.
    pub records: Vec<HeaderRecord>,
}

macro_rules! attributes {
    ($($record:literal { $($variant:ident = $name:literal: $holds:ident,)* })*) => {
        /// An attribute of one of the records that every header has.
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum HeaderField {$($(
            #[doc = concat!("`", $name, "` of `", $record, "`.")]
            $variant,
        )*)*}

        /// The records that every header has, with their attributes.
        const REQUIRED: &[(&str, &[(HeaderField, Holds)])] =
            &[$(($record, &[$((HeaderField::$variant, Holds::$holds)),*])),*];

        impl HeaderField {
            /// The attribute's name in ISO 10303-21, such as `time_stamp`.
            pub const fn as_str(self) -> &'static str {
                match self {
                    $($(Self::$variant => $name,)*)*
                }
            }
        }
    };
}

attributes! {
    "FILE_DESCRIPTION" {
        Description = "description": Strings,
        ImplementationLevel = "implementation_level": String,
    }
    "FILE_NAME" {
        Name = "name": String,
        TimeStamp = "time_stamp": String,
        Author = "author": Strings,
        Organization = "organization": Strings,
        PreprocessorVersion = "preprocessor_version": String,
        OriginatingSystem = "originating_system": String,
        Authorization = "authorization": String,
    }
    "FILE_SCHEMA" {
        SchemaIdentifiers = "schema_identifiers": Strings,
    }
}

impl HeaderField {
    /// Which of [`REQUIRED`] has it, and where.
    fn place(self) -> (usize, usize) {
        let found = REQUIRED.iter().enumerate().find_map(|(record, (_, fields))| {
            Some((record, fields.iter().position(|&(field, _)| field == self)?))
        });
        found.unwrap_or_else(|| unreachable!("one macro lists both"))
    }
}

#[derive(Clone, Copy)]
enum Holds {
    String,
    Strings,
}

impl Holds {
    fn value(self, text: &str) -> Parameter {
        match self {
            Self::String => Parameter::String(text.to_owned()),
            Self::Strings => Parameter::List(vec![Self::String.value(text)]),
        }
    }

    fn admits(self, value: &Parameter) -> bool {
        match (self, value) {
            (Self::String, Parameter::String(_)) => true,
            (Self::Strings, Parameter::List(all)) => all.iter().all(|one| Self::String.admits(one)),
            _ => false,
        }
    }
}

impl Header {
    /// The three required records, for a file of `schema`, with every other text empty.
    pub fn new(schema: &str) -> Self {
        let mut header = Self::default();
        header.set(HeaderField::ImplementationLevel, "2;1");
        header.set(HeaderField::Name, "");
        header.set(HeaderField::SchemaIdentifiers, &schema.to_ascii_uppercase());
        header
    }

    /// The record called `name`, in upper case.
    pub fn record(&self, name: &str) -> Option<&HeaderRecord> {
        self.records.iter().find(|record| record.name == name)
    }

    /// The strings of `field`: none if it is missing, and several if it is a list.
    pub fn get(&self, field: HeaderField) -> Vec<&str> {
        let (record, position) = field.place();
        let value = self.record(REQUIRED[record].0).and_then(|it| it.parameters.get(position));
        match value {
            Some(Parameter::List(all)) => all.iter().filter_map(Parameter::as_str).collect(),
            one => one.and_then(Parameter::as_str).into_iter().collect(),
        }
    }

    /// Makes `text` the one string of `field`, and adds its record if that is missing.
    pub fn set(&mut self, field: HeaderField, text: &str) {
        let (record, position) = field.place();
        self.put(field, REQUIRED[record].1[position].1.value(text));
    }

    pub(crate) fn set_description(&mut self, texts: &[String]) {
        let texts = texts.iter().cloned().map(Parameter::String);
        self.put(HeaderField::Description, Parameter::List(texts.collect()));
    }

    fn put(&mut self, field: HeaderField, value: Parameter) {
        let (record, position) = field.place();
        let (name, attributes) = REQUIRED[record];
        let at = self.records.iter().position(|record| record.name == name).unwrap_or_else(|| {
            let at = record.min(self.records.len());
            self.records.insert(at, HeaderRecord::new(name, Vec::new()));
            at
        });
        let parameters = &mut self.records[at].parameters;
        parameters
            .extend(attributes.iter().skip(parameters.len()).map(|(_, holds)| holds.value("")));
        parameters[position] = value;
    }

    /// Says what the file is called, who wrote it and when, and names this library as the program.
    ///
    /// This crate never reads the clock. Pass `SystemTime::now()`, or a fixed time for a
    /// file that is the same on every run. It is written in UTC, within the years 1970 to 9999.
    ///
    /// ```
    /// use std::time::{Duration, SystemTime};
    /// use step_runtime::{Header, HeaderField};
    ///
    /// let mut header = Header::new("ifc4");
    /// header.fill("house.ifc", "Ada", "Acme", SystemTime::UNIX_EPOCH + Duration::from_secs(86_461));
    /// assert_eq!(header.get(HeaderField::TimeStamp), ["1970-01-02T00:01:01Z"]);
    /// ```
    pub fn fill(&mut self, name: &str, author: &str, organization: &str, time: SystemTime) {
        const END_OF_9999: Duration = Duration::from_secs(253_402_300_799);
        let time = time.clamp(SystemTime::UNIX_EPOCH, SystemTime::UNIX_EPOCH + END_OF_9999);
        self.set(HeaderField::Name, name);
        self.set(HeaderField::TimeStamp, &humantime::format_rfc3339_seconds(time).to_string());
        self.set(HeaderField::Author, author);
        self.set(HeaderField::Organization, organization);
        self.set(HeaderField::PreprocessorVersion, "step-runtime");
    }

    /// The names in `FILE_SCHEMA`, without their object identifiers.
    pub fn schemas(&self) -> Vec<&str> {
        let identifiers = self.get(HeaderField::SchemaIdentifiers).into_iter();
        identifiers.filter_map(|identifier| identifier.split('{').next()).map(str::trim).collect()
    }

    /// The first of `schemas` that `FILE_SCHEMA` names, in any letter case. It is how
    /// [`Model::open`](crate::Model::open) chooses, for a file that is in memory.
    ///
    /// # Errors
    ///
    /// [`ReadError::WrongSchema`] if it names none of them, or no schema at all.
    pub fn choose<'s>(&self, schemas: &[&'s Schema]) -> Result<&'s Schema, ReadError> {
        let declared = self.schemas();
        let is_named =
            |it: &&Schema| declared.iter().any(|name| name.eq_ignore_ascii_case(it.name()));
        schemas.iter().copied().find(is_named).ok_or_else(|| ReadError::WrongSchema {
            declared: declared.iter().map(|&name| name.to_owned()).collect(),
            expected: schemas.iter().map(|schema| schema.name().to_owned()).collect(),
        })
    }

    /// Whether it declares the edition that allows UTF-8.
    pub(super) fn is_edition_3(&self) -> bool {
        self.get(HeaderField::ImplementationLevel).iter().any(|level| level.starts_with('4'))
    }

    /// A record that `is_damaged` has been reported already.
    pub(super) fn faults(&self, is_damaged: impl Fn(&str) -> bool) -> Vec<Finding> {
        let faults = REQUIRED.iter().filter_map(|&(name, attributes)| {
            let Some(record) = self.record(name) else {
                return (!is_damaged(name))
                    .then(|| Finding::of(Fault::IncompleteHeader).expecting(name));
            };
            let finding = |fault| Finding::of(fault).declared_by(name).at(record.position);
            let (has, takes) = (record.parameters.len(), attributes.len());
            if has != takes {
                return Some(finding(Fault::HeaderValueCount).expecting(takes).having(has));
            }
            let pairs = attributes.iter().zip(&record.parameters);
            let wrong = pairs.filter(|((_, holds), value)| !holds.admits(value));
            let wrong =
                wrong.map(|((attribute, _), _)| attribute.as_str()).collect::<Vec<_>>().join(", ");
            (!wrong.is_empty()).then(|| finding(Fault::HeaderValueType).expecting(wrong))
        });
        faults.collect()
    }
}
