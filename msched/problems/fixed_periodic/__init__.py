"""One machine with stops at fixed intervals and a tool life (Ebrahimi Zade and others 2014)."""
