//! What the client has said that it understands. The servers make the richest form of everything, and here it is
//! cut down to that.

use pulldown_cmark::{Event, Parser, TagEnd};
use serde_json::{Value, json};

/// Every client knows the kinds of completion up to this one.
const LAST_BASIC_KIND: u64 = 18;
const VARIABLE_KIND: u64 = 6;

/// The `ClientCapabilities`.
#[derive(Default)]
pub struct Capabilities(pub Value);

impl Capabilities {
    /// Whether it can be asked to fetch semantic tokens again.
    pub fn can_recolour(&self) -> bool {
        self.0["workspace"]["semanticTokens"]["refreshSupport"] == true
    }

    fn of(&self, feature: &str) -> &Value {
        &self.0["textDocument"][feature]
    }

    fn takes_actions(&self) -> bool {
        self.of("codeAction")["codeActionLiteralSupport"].is_object()
    }

    pub fn fit_capabilities(&self, capabilities: &mut Value) {
        if !self.takes_actions() {
            capabilities["codeActionProvider"] = json!(false);
        }
        if capabilities["renameProvider"].is_object() && self.of("rename")["prepareSupport"] != true {
            capabilities["renameProvider"] = json!(true);
        }
    }

    /// Other places go into the message, if the client has nowhere else to show them.
    pub fn fit_diagnostic(&self, diagnostic: &mut Value) {
        if self.of("publishDiagnostics")["relatedInformation"] == true {
            return;
        }
        let mut message = text(&diagnostic["message"]).to_owned();
        for related in items(&mut take(diagnostic, "relatedInformation")) {
            let file = text(&related["location"]["uri"]).rsplit('/').next().unwrap_or_default();
            let file = percent_encoding::percent_decode_str(file).decode_utf8_lossy();
            let line = related["location"]["range"]["start"]["line"].as_u64().unwrap_or(0) + 1;
            message += &format!("\n{file}:{line}: {}", text(&related["message"]));
        }
        diagnostic["message"] = message.into();
    }

    /// Fits the answer to a request about the document at `uri`.
    pub fn fit_answer(&self, method: &str, uri: &str, answer: &mut Value) {
        let lists = |list: &Value, item: &Value| list.as_array().is_some_and(|list| list.contains(item));
        let feature = self.of(method);
        match method {
            _ if answer.is_null() => {}
            "codeAction" if !self.takes_actions() => *answer = json!([]),
            "codeAction" => items(answer)
                .flat_map(|action| items(&mut action["diagnostics"]))
                .for_each(|diagnostic| self.fit_diagnostic(diagnostic)),
            "completion" if !feature["completionItemKind"]["valueSet"].is_array() => items(answer)
                .filter(|item| item["kind"].as_u64() > Some(LAST_BASIC_KIND))
                .for_each(|item| item["kind"] = json!(VARIABLE_KIND)),
            "documentSymbol" if feature["hierarchicalDocumentSymbolSupport"] != true => {
                *answer = flatten(answer, uri, None).into();
            }
            "hover" if !lists(&feature["contentFormat"], &json!("markdown")) => {
                answer["contents"] = json!({ "kind": "plaintext", "value": plain(text(&answer["contents"]["value"])) });
            }
            _ => {}
        }
    }
}

/// From `DocumentSymbol`s to `SymbolInformation`.
fn flatten(symbols: &Value, uri: &str, container: Option<&Value>) -> Vec<Value> {
    let flat = |symbol: &Value| {
        let location = json!({ "uri": uri, "range": symbol["range"] });
        let mut own = json!({ "name": symbol["name"], "kind": symbol["kind"], "location": location });
        if let Some(container) = container {
            own["containerName"] = container.clone();
        }
        [own].into_iter().chain(flatten(&symbol["children"], uri, Some(&symbol["name"])))
    };
    symbols.as_array().into_iter().flatten().flat_map(flat).collect()
}

fn plain(markdown: &str) -> String {
    let mut plain = String::new();
    for event in Parser::new(markdown) {
        match event {
            Event::Text(text) | Event::Code(text) | Event::Html(text) | Event::InlineHtml(text) => plain += &text,
            Event::End(TagEnd::Paragraph | TagEnd::Heading(_)) => plain += "\n\n",
            Event::SoftBreak | Event::HardBreak | Event::End(TagEnd::CodeBlock | TagEnd::Item | TagEnd::List(_)) => {
                plain.push('\n');
            }
            _ => {}
        }
    }
    plain.trim_end().into()
}

fn items(list: &mut Value) -> impl Iterator<Item = &mut Value> {
    list.as_array_mut().into_iter().flatten()
}

fn take(object: &mut Value, key: &str) -> Value {
    object.as_object_mut().and_then(|object| object.remove(key)).unwrap_or_default()
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_default()
}
