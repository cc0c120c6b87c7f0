import java.io.File;
import org.verapdf.gf.foundry.VeraGreenfieldFoundryProvider;
import org.verapdf.pdfa.Foundries;
import org.verapdf.pdfa.flavours.PDFAFlavour;
import org.verapdf.pdfa.results.TestAssertion;

/** Reads paths, one a line. For each, prints the rules of PDF/A-2b that the file breaks, then its verdict. */
public class CheckPdfA {
    public static void main(String[] arguments) throws Exception {
        VeraGreenfieldFoundryProvider.initialise();
        var foundry = Foundries.defaultInstance();
        var paths = new java.util.Scanner(System.in);
        while (paths.hasNextLine()) {
            try (var parser = foundry.createParser(new File(paths.nextLine()), PDFAFlavour.PDFA_2_B);
                 var validator = foundry.createValidator(PDFAFlavour.PDFA_2_B, false)) {
                var result = validator.validate(parser);
                result.getTestAssertions().stream()
                    .filter(test -> test.getStatus() == TestAssertion.Status.FAILED)
                    .map(test -> test.getRuleId().getClause() + " " + test.getMessage().replaceAll("\\s+", " "))
                    .distinct()
                    .forEach(System.out::println);
                System.out.println(result.isCompliant() ? "PASS" : "FAIL");
            } catch (Exception error) {
                System.out.println(error + "\nFAIL");
            }
        }
    }
}
