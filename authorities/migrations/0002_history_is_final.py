"""Have the database itself refuse to rewrite history. TRUNCATE, which a restore uses, fires none of these triggers."""

from django.db import migrations

CREATE = """
CREATE FUNCTION refuse_rewrite() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    RAISE integrity_constraint_violation USING MESSAGE = 'This row of ' || TG_TABLE_NAME || ' is final.';
END $$;
CREATE TRIGGER revision_is_final BEFORE UPDATE OR DELETE ON authorities_revision
    FOR EACH ROW EXECUTE FUNCTION refuse_rewrite();
CREATE TRIGGER submission_is_final BEFORE UPDATE OR DELETE ON authorities_submission
    FOR EACH ROW EXECUTE FUNCTION refuse_rewrite();
CREATE TRIGGER live_change_is_final BEFORE UPDATE OR DELETE ON authorities_change
    FOR EACH ROW WHEN (OLD.state IN ('approved', 'published')) EXECUTE FUNCTION refuse_rewrite();
"""


class Migration(migrations.Migration):
    dependencies = [("authorities", "0001_initial")]

    operations = [migrations.RunSQL(CREATE, "DROP FUNCTION refuse_rewrite CASCADE")]
