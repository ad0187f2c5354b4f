extends RefCounted

static var words = GDLisp.list(GDLisp.intern("loaded"), GDLisp.typeof(RefCounted.new()))
