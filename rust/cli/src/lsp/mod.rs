//! `gdlisp lsp`: the Language Server Protocol over standard input and output, on `gdlisp_ide`.

mod convert;
mod documents;
mod requests;
mod uri;
mod workspace;

use std::collections::BTreeMap;
use std::process::ExitCode;
use std::time::Duration;

use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response};
use serde_json::{Value, json};

use crate::Result;
use documents::Documents;

/// How often an idle server looks for files that changed on disk. Not every client reports them.
const POLL: Duration = Duration::from_secs(1);

pub fn serve() -> Result<ExitCode> {
    let (connection, threads) = Connection::stdio();
    let code = Server::start(connection)?.run()?;
    threads.join()?;
    Ok(code)
}

struct Server {
    connection: Connection,
    /// What the client said that it can do.
    capabilities: Value,
    documents: Documents,
    /// The diagnostics that the client has, by URI.
    published: BTreeMap<String, Vec<Value>>,
    is_shut_down: bool,
}

impl Server {
    fn start(connection: Connection) -> Result<Server> {
        let (id, params) = connection.initialize_start()?;
        let info = json!({"name": "gdlisp", "version": env!("CARGO_PKG_VERSION")});
        let result = json!({"capabilities": requests::capabilities(), "serverInfo": info});
        connection.sender.send(Response::new_ok(id, result).into())?;
        let capabilities = params.get("capabilities").cloned().unwrap_or_default();
        let (documents, published) = (Documents::default(), BTreeMap::new());
        Ok(Server { connection, capabilities, documents, published, is_shut_down: false })
    }

    fn run(mut self) -> Result<ExitCode> {
        loop {
            match self.connection.receiver.recv_timeout(POLL) {
                Ok(Message::Request(request)) => self.answer(request)?,
                Ok(Message::Notification(notification)) if notification.method == "exit" => break,
                Ok(Message::Notification(notification)) => self.documents.notify(&notification),
                Ok(Message::Response(_)) => {}
                Err(error) if error.is_timeout() => self.documents.follow_disk(),
                Err(_) => break,
            }
            // While the user types faster than we check, only the latest text is checked.
            if self.connection.receiver.is_empty() && !self.is_shut_down {
                self.publish()?;
            }
        }
        Ok(if self.is_shut_down { ExitCode::SUCCESS } else { ExitCode::FAILURE })
    }

    fn answer(&mut self, Request { id, method, params }: Request) -> Result<()> {
        let result = match method.as_str() {
            _ if self.is_shut_down => Err((ErrorCode::InvalidRequest, "the server has been shut down".to_owned())),
            "shutdown" => {
                self.is_shut_down = true;
                Ok(Value::Null)
            }
            _ => {
                self.documents.follow_disk();
                requests::answer(&mut self.documents, &self.capabilities, &method, &params)
            }
        };
        let response = match result {
            Ok(result) => Response::new_ok(id, result),
            Err((code, message)) => Response::new_err(id, code as i32, message),
        };
        Ok(self.connection.sender.send(response.into())?)
    }

    fn publish(&mut self) -> Result<()> {
        let Some((current, edited)) = self.documents.diagnostics() else { return Ok(()) };
        let gone = self.published.keys().filter(|uri| !current.contains_key(*uri)).map(|uri| (uri, &[][..]));
        let is_news = |uri: &String, found: &Vec<Value>| edited.contains(uri) || self.published.get(uri) != Some(found);
        let changed = current.iter().filter(|(uri, found)| is_news(uri, found)).map(|(uri, found)| (uri, &**found));
        for (uri, diagnostics) in gone.chain(changed) {
            let mut params = json!({"uri": uri, "diagnostics": diagnostics});
            if let Some((params, version)) = params.as_object_mut().zip(self.documents.version(uri)) {
                params.insert("version".into(), version.into());
            }
            self.connection.sender.send(Notification::new("textDocument/publishDiagnostics".into(), params).into())?;
        }
        self.published = current;
        Ok(())
    }
}
