"""Archives, encodings, workbooks and size limits: from bytes to text or cells."""
